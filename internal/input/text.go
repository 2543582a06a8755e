package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// readFile reads a file of at most the given size.
func readFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, limit>>20)
	}
	return data, err
}

// decode returns a file's text with \n between lines. It reads UTF-8, UTF-16 and UTF-32, with
// or without a byte-order mark where that can be told. Anything else is taken for
// Windows-1252, and guessed is set: the caller must then not rely on a non-ASCII character.
func decode(data []byte) (text string, guessed bool, err error) {
	from := unicode.UTF8BOM
	has := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch zero := bytes.IndexByte(data[:min(len(data), 64)], 0); {
	case has("PK\x03\x04"), has("\xd0\xcf\x11\xe0"), has("\x1f\x8b"):
		return "", false, errors.New("it is a workbook or an archive, not text; save it as plain text")
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case zero >= 0 && utf8.Valid(data) && 40*bytes.Count(data, []byte{0}) < len(data): // too few for UTF-16
		return "", false, fmt.Errorf("it has a NUL character at byte %d; remove it", zero+1)
	case has("\xff\xfe"), has("\xfe\xff"), zero >= 0 && zero%2 == 1:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zero >= 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		from, guessed = charmap.Windows1252, true
	}
	decoded, err := from.NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(decoded, 0) >= 0 {
		return "", false, errors.New("it is not text; save it as UTF-8")
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(string(decoded))
	return strings.TrimRight(text, "\x1a"), guessed, nil
}
