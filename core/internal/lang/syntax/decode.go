package syntax

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns a file's text, with \n for every line end and no byte-order mark.
// It reads UTF-8, UTF-16 and marked UTF-32, and takes anything else for Windows-1252.
func Decode(data []byte) string {
	if e := detect(data); e != nil {
		// These decoders never fail: they put U+FFFD for bad input, which the lexer reports.
		data, _ = e.NewDecoder().Bytes(data)
	}
	return lineEnds.Replace(strings.TrimPrefix(string(data), "\ufeff"))
}

// detect returns nil for UTF-8.
func detect(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// A program has ASCII in it, and in UTF-16 that puts zero bytes on one side of the pairs.
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xef\xbb\xbf"):
		return nil
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > zeros[0]+len(data)/10:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > zeros[1]+len(data)/10:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return nil
	}
	return charmap.Windows1252
}
