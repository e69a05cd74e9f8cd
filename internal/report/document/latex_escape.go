package document

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latexSymbols spells characters in plain LaTeX, with no package or font beyond
// the default ones, so that a table still compiles when it is pasted elsewhere.
var latexSymbols = map[rune]string{
	'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '{': `\{`, '}': `\}`, '$': `\symbol{36}`,
	'\\': `\textbackslash{}`, '~': `\~{}`, '^': `\^{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{"}`, '`': "{`}",
	'[': `{[}`, '*': `{*}`, // after \\ or \item they would be options
	'–': `{--}`, '—': `{---}`, '…': `\dots{}`, '‘': "{`}", '’': `{'}`, '“': "{``}", '”': `{''}`, '\u00a0': `~`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
	'−': `$-$`, '×': `$\times$`, '·': `$\cdot$`, '±': `$\pm$`, '≠': `$\neq$`, '≤': `$\leq$`, '≥': `$\geq$`, '≈': `$\approx$`,
	'→': `$\to$`, '∞': `$\infty$`, '°': `$^\circ$`, '²': `$^2$`, '³': `$^3$`, 'µ': `$\mu$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'ε': `$\varepsilon$`, 'ζ': `$\zeta$`, 'η': `$\eta$`,
	'θ': `$\theta$`, 'ι': `$\iota$`, 'κ': `$\kappa$`, 'λ': `$\lambda$`, 'μ': `$\mu$`, 'ν': `$\nu$`, 'ξ': `$\xi$`, 'ο': `$o$`,
	'π': `$\pi$`, 'ρ': `$\rho$`, 'σ': `$\sigma$`, 'τ': `$\tau$`, 'υ': `$\upsilon$`, 'φ': `$\varphi$`, 'χ': `$\chi$`,
	'ψ': `$\psi$`, 'ω': `$\omega$`, 'Γ': `$\Gamma$`, 'Δ': `$\Delta$`, 'Θ': `$\Theta$`, 'Λ': `$\Lambda$`, 'Ξ': `$\Xi$`,
	'Π': `$\Pi$`, 'Σ': `$\Sigma$`, 'Φ': `$\Phi$`, 'Ψ': `$\Psi$`, 'Ω': `$\Omega$`,
}

// latexAccents maps combining marks to their commands.
var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x323: "d", 0x327: "c",
}

// escapeLaTeX spells text in ASCII. A character that pdflatex cannot set shows
// as its code point, so that different names stay different.
func escapeLaTeX[Text ~string](text Text) string {
	var out strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(oneLine(text)) {
		if r == '-' && previous == '-' {
			out.WriteString(`\/`) // or the two would become a dash
		}
		out.WriteString(latexCharacter(r))
		previous = r
	}
	return out.String()
}

func latexCharacter(r rune) string {
	if symbol, ok := latexSymbols[r]; ok {
		return symbol
	}
	if r <= unicode.MaxASCII {
		return string(r)
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) == 2 && parts[0] <= unicode.MaxASCII && latexAccents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%c}`, latexAccents[parts[1]], parts[0])
	}
	return fmt.Sprintf("{[}%U]", r)
}
