package textio

import (
	"regexp"
	"strings"
)

// IsBracketed reports whether a cell is a list as JSON or Python writes it.
func IsBracketed(text string) bool {
	return strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]")
}

// SplitList returns the items of a cell such as "a, b", "a;b", "a|b" or "['a', 'b']", and any other cell as one item.
func SplitList(text string) []string {
	if IsBracketed(text) {
		text = text[1 : len(text)-1]
	}
	var items []string
	depth, from, quote := 0, 0, rune(0)
	for i, r := range text + "," {
		switch {
		case i < len(text) && quote != 0:
			if r == quote {
				quote = 0
			}
		case (r == '"' || r == '\'') && Trim(text[from:i]) == "":
			quote = r
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case i == len(text) || depth == 0 && strings.ContainsRune(",;|", r):
			if item := strings.Trim(Trim(text[from:i]), `"'`); item != "" {
				items = append(items, item)
			}
			from = i + 1
		}
	}
	return items
}

// NameRange is the first range in a list of Slurm, such as [01-04] or [1,3,7-9].
var NameRange = regexp.MustCompile(`\[\d+(-\d+)?(,\d+(-\d+)?)*\]`)

// HasRange reports whether a name stands for several. One such as gpu[0] does not.
func HasRange(name string) bool {
	return strings.Contains(name, "[") && !IsBracketed(name) && strings.ContainsAny(NameRange.FindString(name), "-,")
}
