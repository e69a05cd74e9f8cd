package input

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode turns UTF-8, UTF-16, UTF-32 or Windows-1252 bytes into a File, which
// may share memory with raw.
func Decode(name string, raw []byte) (File, error) {
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) || bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")) {
		return File{}, fmt.Errorf("%s: this is a workbook or a zip archive, not text; save it as CSV or unpack it", name)
	}
	text, enc := raw, detectEncoding(raw)
	if enc != nil {
		var err error
		if text, err = enc.NewDecoder().Bytes(raw); err != nil {
			return File{}, fmt.Errorf("%s: cannot decode the text: %w", name, err)
		}
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return File{}, fmt.Errorf("%s: not a text file", name)
	}
	if enc == charmap.Windows1252 {
		if offset := notWestern(raw); offset >= 0 {
			f := File{Name: name, Text: raw}
			return File{}, f.Errorf(f.LineAt(offset), "the encoding is mixed, or neither Unicode nor Windows-1252; save the file as UTF-8")
		}
	}
	text = bytes.TrimLeft(text, "\ufeff")
	text = bytes.TrimSuffix(text, []byte{0x1a}) // the DOS end-of-file mark
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	return File{Name: name, Text: text}, nil
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(raw []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero half of its first ASCII characters.
	wide := func(zero int) bool {
		return len(raw) >= 4 && raw[zero] == 0 && raw[zero+2] == 0 && raw[1-zero] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), wide(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), wide(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(raw):
		return nil
	}
	return charmap.Windows1252
}

// notWestern returns where text that is not UTF-8 shows that it is not
// Windows-1252 either, or -1. Other code pages spell whole words outside ASCII,
// and damaged UTF-8 has more sound characters than stray bytes.
func notWestern(raw []byte) int {
	const longestAccentedRun = 3
	run := 0
	for i, b := range raw {
		switch {
		case b < utf8.RuneSelf:
			run = 0
		case run > 0 && b == raw[i-1]: // a rule of dashes is no word
		case run == longestAccentedRun:
			return i
		default:
			run++
		}
	}
	balance, firstStray := 0, -1
	for i := 0; i < len(raw); {
		r, size := utf8.DecodeRune(raw[i:])
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			if balance--; firstStray < 0 {
				firstStray = i
			}
		}
		i += size
	}
	if balance < 0 {
		return -1
	}
	return firstStray
}
