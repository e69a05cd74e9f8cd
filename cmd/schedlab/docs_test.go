//go:build unix

package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"schedlab/internal/builtin"
	"schedlab/internal/params"
	"schedlab/internal/shell"
)

const repository = "../.."

var updateDocs = flag.Bool("update", false, "rewrite the generated parts of the docs")

// eachPage runs a parallel subtest on the README and on each page of docs/.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	t.Helper()
	pages, err := filepath.Glob(repository + "/docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(pages, repository+"/README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(text))
		})
	}
}

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileName  = regexp.MustCompile(`^# ([\w./-]+)\n`)
	savedAs   = regexp.MustCompile("`([\\w./-]+\\.\\w+)`:\n+$")
)

// TestDocsRun follows each page in an empty folder. It writes the blocks that
// name a file, in a first comment or just before, and runs the sh and sql blocks.
func TestDocsRun(t *testing.T) {
	if testing.Short() {
		t.Skip("runs many experiments")
	}
	// The shim of a version manager takes ten times as long to start as Python itself.
	python, err := exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
	if err != nil {
		t.Skip("the docs need python3:", err)
	}
	prelude := "PATH=" + shell.Join(filepath.Dir(string(python))) + ":$PATH\n"
	eachPage(t, func(t *testing.T, _, text string) {
		l := lab{t, t.TempDir()}
		for _, at := range codeBlock.FindAllStringSubmatchIndex(text, -1) {
			language, code := text[at[2]:at[3]], text[at[4]:at[5]]
			name := append(fileName.FindStringSubmatch(code), savedAs.FindStringSubmatch(text[:at[0]])...)
			switch {
			case language == "sh":
				l.wait(l.start("sh", "-ec", prelude+code), 0)
			case language == "sql" && l.query("schedlab.db", code) == "":
				t.Errorf("no rows from\n%s", code)
			case language == "toml" && name == nil:
				t.Errorf("this block names no file:\n%s", code)
			case name != nil:
				l.write(name[1], code)
				if strings.Contains(code, "[[solver]]") && !strings.Contains(code, "\nfiles") {
					l.schedlab("run", name[1], "--dry-run")
				}
			}
		}
	})
}

var link = regexp.MustCompile(`\]\(([^):#]*)(?:#([\w-]+))?\)`)

func TestDocsLinksLeadSomewhere(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			}
			if match[2] == "" {
				continue
			}
			page, _ := os.ReadFile(target)
			if !regexp.MustCompile(`(?im)^#+ \W*` + strings.ReplaceAll(match[2], "-", `\W+`) + `\W*$`).Match(page) {
				t.Errorf("%s has no heading %s", target, match[2])
			}
		}
	})
}

func TestDocsListWhatIsDeclared(t *testing.T) {
	var algorithms, generators strings.Builder
	known := builtin.Catalog()
	for _, a := range known.Algorithms {
		describe(&algorithms, a.Name, a.Problem, a.Summary, "Parameter", a.Params)
	}
	for _, g := range known.Generators {
		describe(&generators, g.Name, g.Problem, g.Summary, "Axis", g.Axes)
	}
	const marker = "<!-- The rest is generated: go test ./cmd/schedlab -run Declared -update -->\n"
	for page, want := range map[string]string{"solvers.md": algorithms.String(), "generators.md": generators.String()} {
		path := filepath.Join(repository, "docs", page)
		text, err := os.ReadFile(path)
		written, generated, _ := strings.Cut(string(text), marker)
		if err == nil && *updateDocs {
			generated, err = want, os.WriteFile(path, []byte(written+marker+want), 0o666)
		}
		if err != nil || generated != want {
			t.Errorf("%s is out of date (%v); run this test with -update", page, err)
		}
	}
}

func describe(page *strings.Builder, name, problem, summary, heading string, specs params.Specs) {
	fmt.Fprintf(page, "\n## `%s`\n\nFor %s: %s.\n", name, problem, summary)
	if len(specs) == 0 {
		return
	}
	var table strings.Builder
	fmt.Fprintf(&table, "\n| %s | Default | Values | Meaning |\n|---|---|---|---|\n", heading)
	for _, spec := range specs {
		values := spec.Range()
		if spec.Kind != params.Choice {
			values = fmt.Sprintf("%s, %s", spec.Kind, values)
		}
		fmt.Fprintf(&table, "| `%s` | %s | %s | %s |\n", spec.Name, spec.Default, values, spec.Summary)
	}
	if before, _, repeated := strings.Cut(page.String(), table.String()+"\n#"); repeated {
		first, _, _ := strings.Cut(before[strings.LastIndex(before, "## ")+3:], "\n")
		fmt.Fprintf(page, "It takes what %s takes.\n", first)
		return
	}
	page.WriteString(table.String())
}

func TestEveryCommandHasAnExample(t *testing.T) {
	help, err := exec.Command("schedlab", "--help").Output()
	commands := regexp.MustCompile(`(?m)^  ([a-z-]+)  +[A-Z]`).FindAllStringSubmatch(string(help), -1)
	if err != nil || len(commands) < 14 {
		t.Fatalf("%v\n%s", err, help)
	}
	for _, command := range commands {
		help, err := exec.Command("schedlab", command[1], "--help").Output()
		if _, example, _ := strings.Cut(string(help), "Examples:"); err != nil || !strings.Contains(example, "schedlab "+command[1]) {
			t.Errorf("%s has no example: %v", command[1], err)
		}
	}
}
