package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ErrEncoding is the error of Text.
var ErrEncoding = errors.New("is not UTF-8")

// decode converts to UTF-8. A file that shows its encoding overrules the name.
func decode(r *bufio.Reader, name string) (*bufio.Reader, error) {
	const utf8Mark = "\ufeff"
	if startsWith(r, utf8Mark) {
		_, err := r.Discard(len(utf8Mark))
		return r, err
	}
	enc := wideEncoding(r)
	if enc == nil && name != "" {
		var err error
		if enc, err = htmlindex.Get(strings.Replace(strings.ToLower(name), "latin-", "latin", 1)); err != nil {
			return nil, fmt.Errorf("unknown encoding %q: give a name such as windows-1252, windows-1251, gbk, shift_jis or euc-kr", name)
		}
	}
	if enc == nil {
		return r, nil
	}
	return bufio.NewReader(enc.NewDecoder().Reader(r)), nil
}

// wideEncoding knows UTF-16 and UTF-32 by their byte-order mark, and UTF-16
// also by the zero that goes with each ASCII character.
func wideEncoding(r *bufio.Reader) encoding.Encoding {
	head, _ := r.Peek(64) // an error comes again when r is read
	halfZeros := len(head) >= 2 && bytes.Count(head, []byte{0}) > len(head)/3
	switch {
	case startsWith(r, "\xff\xfe\x00\x00"), startsWith(r, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case startsWith(r, "\xff\xfe"), startsWith(r, "\xfe\xff"), halfZeros && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case halfZeros && head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Text returns a cell as composed UTF-8. A few stray bytes among ASCII letters,
// as in "Z\xfcrich", are read as Windows-1252. More are some other code page,
// which cannot be told from the bytes: they give ErrEncoding.
func Text(cell string) (string, error) {
	if isASCII(cell) {
		return cell, nil
	}
	if utf8.ValidString(cell) {
		return norm.NFC.String(cell), nil
	}
	var text strings.Builder
	ascii, other, run, longestRun := 0, 0, 0, 0
	for i, r := range cell {
		if r < utf8.RuneSelf {
			ascii, run = ascii+1, 0
		} else {
			other, run, longestRun = other+1, run+1, max(longestRun, run+1)
		}
		if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(cell[i])
		}
		text.WriteRune(r)
	}
	if longestRun > 2 || other >= max(ascii, 2) {
		return text.String(), ErrEncoding
	}
	return norm.NFC.String(text.String()), nil
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// trim removes the spaces, NULs and stray byte-order marks around a cell.
func trim(cell string) string {
	if n := len(cell); n == 0 || isGraphicASCII(cell[0]) && isGraphicASCII(cell[n-1]) {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool {
		return r <= ' ' || r == '\u00a0' || r == '\u200b' || r == '\u3000' || r == '\ufeff'
	})
}

func isGraphicASCII(c byte) bool { return c > ' ' && c < utf8.RuneSelf }
