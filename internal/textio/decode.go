package textio

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const byteOrderMark = "\ufeff"

// marks lists UTF-32 first, since its little-endian mark begins with UTF-16's.
var marks = []struct{ bytes, encoding string }{
	{"\xff\xfe\x00\x00", "utf-32le"},
	{"\x00\x00\xfe\xff", "utf-32be"},
	{"\xff\xfe", "utf-16le"},
	{"\xfe\xff", "utf-16be"},
	{byteOrderMark, "utf-8"},
}

// decode converts raw to UTF-8. A byte-order mark outranks the given name,
// which outranks what the content suggests.
func decode(raw, name string) (text Text, err error) {
	if _, err := encodingNamed(name); name != "" && err != nil {
		return Text{}, err
	}
	for _, mark := range marks {
		if rest, ok := strings.CutPrefix(raw, mark.bytes); ok {
			raw, name = rest, mark.encoding
			break
		}
	}
	if name == "" {
		if name, text.Notes, err = detectEncoding(raw); err != nil {
			return Text{}, err
		}
	}
	content := raw
	if name != "" {
		if content, err = convert(raw, name); err != nil {
			return Text{}, err
		}
	}
	if at := strings.IndexByte(content, 0); at >= 0 {
		return Text{}, encodingErrorf(lineAt(content, at), "a NUL character: this is binary data, "+
			"or text in another encoding")
	}
	// Joined files have a mark at each seam, and DOS programs end with Ctrl-Z.
	content = unixLines(content)
	if strings.Contains(content, byteOrderMark) {
		content = strings.ReplaceAll(content, "\n"+byteOrderMark, "\n")
	}
	text.Content = strings.TrimSuffix(strings.TrimLeft(content, byteOrderMark), "\x1a")
	return text, nil
}

// detectEncoding returns the encoding to convert raw from, or "" if it is valid UTF-8 as it is.
func detectEncoding(raw string) (name string, notes []string, err error) {
	if name := unmarkedUTF16(raw[:min(len(raw), headBytes)]); name != "" {
		return name, nil, nil
	}
	if name := declaredEncoding(raw[:min(len(raw), 200)]); name != "" {
		return name, nil, nil
	}
	if utf8.ValidString(raw) {
		return "", nil, nil
	}
	at := firstInvalid(raw)
	if strings.ContainsFunc(raw, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError }) {
		return "", nil, encodingErrorf(lineAt(raw, at), "byte %#02x is not UTF-8, though other text is", raw[at])
	}
	note := fmt.Sprintf("line %d is not UTF-8, so the text was read as Windows-1252", lineAt(raw, at))
	return "windows-1252", []string{note}, nil
}

// unmarkedUTF16 tells UTF-16 by the zero halves of its ASCII characters.
func unmarkedUTF16(head string) string {
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	for side, name := range []string{"utf-16be", "utf-16le"} {
		if zeros[side] > len(head)/8 && zeros[side] > 4*zeros[1-side] {
			return name
		}
	}
	return ""
}

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']`)

// declaredEncoding returns the code page that an XML declaration names. A claim
// of Unicode or ASCII is left to detection, since editors re-save such files
// without correcting it.
func declaredEncoding(head string) string {
	match := xmlEncoding.FindStringSubmatch(head)
	if match == nil || strings.HasPrefix(Key(match[1]), "utf") || strings.HasSuffix(Key(match[1]), "ascii") {
		return ""
	}
	return match[1]
}

func convert(raw, name string) (string, error) {
	from, err := encodingNamed(name)
	if err != nil {
		return "", err
	}
	const invalid = "the text is not valid %s"
	if from == unicode.UTF8 {
		if !utf8.ValidString(raw) {
			return "", encodingErrorf(lineAt(raw, firstInvalid(raw)), invalid, Printable(name))
		}
		return raw, nil
	}
	content, err := from.NewDecoder().String(raw)
	if err != nil {
		return "", fmt.Errorf("decoding %s: %w", Printable(name), err)
	}
	if len(content) > MaxBytes {
		return "", errTooLong
	}
	// Decoders replace what they cannot read, which could make two names one.
	if at := firstReplaced(raw, content, from); at >= 0 {
		return "", encodingErrorf(lineAt(content, at), invalid, Printable(name))
	}
	return content, nil
}

// firstReplaced returns the offset in content of the first U+FFFD that raw does not itself hold, or -1.
func firstReplaced(raw, content string, from encoding.Encoding) int {
	first := strings.IndexRune(content, utf8.RuneError)
	if first < 0 {
		return -1
	}
	again, err := from.NewEncoder().String(content)
	if err != nil {
		return first
	}
	if again == raw {
		return -1
	}
	same := 0
	for same < min(len(raw), len(again)) && raw[same] == again[same] {
		same++
	}
	sound, _ := from.NewDecoder().String(raw[:same])
	return max(first, min(len(sound), len(content))-1)
}

func firstInvalid(raw string) int {
	for i, r := range raw {
		if r == utf8.RuneError && !strings.HasPrefix(raw[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return len(raw)
}

// CR CR LF is what Python's csv module writes to a text file on Windows.
var lineEndings = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

func unixLines(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	return lineEndings.Replace(text)
}

func lineAt(text string, offset int) int { return 1 + strings.Count(unixLines(text[:offset]), "\n") }
