package cli

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/textio"
)

// addVertices adds those in each list of a flag to a set of vertices, and returns it in order.
func addVertices(set []int, flag string, lists []string, names graphio.Names) ([]int, error) {
	for _, list := range lists {
		vertices, err := findVertices(list, names)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		set = append(set, vertices...)
	}
	slices.Sort(set)
	return slices.Compact(set), nil
}

// findGroups reads each list of a flag as a group.
func findGroups(flag string, lists []string, names graphio.Names) (groups [][]int, err error) {
	for _, list := range lists {
		vertices, err := findVertices(list, names)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", flag, err)
		}
		if len(vertices) < 2 {
			return nil, fmt.Errorf("%s %s: a group needs two names or more, as in %[1]s a,b", flag, list)
		}
		groups = append(groups, vertices)
	}
	return groups, nil
}

// findVertices reads a list of names as one row of CSV or, failing that, as one name.
func findVertices(list string, names graphio.Names) ([]int, error) {
	if list == "" {
		return nil, nil
	}
	vertices, err := findListed(list, names)
	if v, ok := names.Index(list); err != nil && ok {
		return []int{v}, nil
	}
	return vertices, err
}

func findListed(list string, names graphio.Names) (vertices []int, err error) {
	reader := csv.NewReader(strings.NewReader(list))
	reader.LazyQuotes, reader.FieldsPerRecord = true, -1
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Concat(rows...) {
		v, ok := names.Index(name)
		if !ok {
			v, ok = names.Index(strings.TrimSpace(name))
		}
		if !ok {
			return nil, fmt.Errorf("the input has no vertex named %q%s", name, suggest(name, names))
		}
		vertices = append(vertices, v)
	}
	return vertices, nil
}

// suggest offers the name that shares most of its two ends with an unknown one, or else shows what names look like.
func suggest(unknown string, names graphio.Names) string {
	n := names.Len()
	if n == 0 {
		return ""
	}
	for first := range 2 {
		if names.At(0) == fmt.Sprint(first) && names.At(n-1) == fmt.Sprint(first+n-1) {
			return fmt.Sprintf(": they are named %d to %d", first, first+n-1)
		}
	}
	const maxDifference = 3
	best, least := "", min(maxDifference+1, len(unknown))
	for v := range n {
		if d := difference(strings.ToLower(unknown), strings.ToLower(names.At(v))); d < least {
			best, least = names.At(v), d
		}
	}
	if best == "" {
		return fmt.Sprintf(": the first is %q", names.At(0))
	}
	return fmt.Sprintf(": did you mean %q?", best)
}

// difference is the length of the longer of two texts once their common start and end are removed.
func difference(a, b string) int {
	a, b = trimCommonEnds(a, b)
	return max(len(a), len(b))
}

func trimCommonEnds(a, b string) (string, string) {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}

// quoteAll lists the first few names.
func quoteAll(names []string) string {
	const maxListed = 8
	var quoted []string
	for _, name := range names[:min(len(names), maxListed)] {
		quoted = append(quoted, textio.Quote(name))
	}
	if rest := len(names) - maxListed; rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), rest)
	}
	return strings.Join(quoted, ", ")
}

// offerAttributes follows the news that an attribute or column is missing with the ones that nothing has read.
func offerAttributes(missing string, unread []string) string {
	if at := slices.IndexFunc(unread, func(name string) bool { return isSlip(name, missing) }); at >= 0 {
		return fmt.Sprintf(" (is %s meant for it?)", textio.Quote(unread[at]))
	}
	if len(unread) > 0 {
		return fmt.Sprintf(" (unused: %s)", quoteAll(unread))
	}
	return ""
}

// refuseSlips finds an unread attribute or column that is a slip for an optional one that is missing.
// To ignore it would drop a rule without a word.
func refuseSlips(unread, optional []string, found map[string]graphio.Attribute) error {
	for _, meant := range optional {
		at := slices.IndexFunc(unread, func(name string) bool { return isSlip(name, meant) })
		if _, ok := found[meant]; !ok && at >= 0 {
			return fmt.Errorf("%s means nothing here: did you mean %q? Correct or remove it",
				textio.Quote(unread[at]), meant)
		}
	}
	return nil
}

// isSlip reports whether a name is a word with one letter added, dropped or changed, or two swapped. Words such
// as "part" and "pid" are no slips for "apart" and "pin", so the first letter must be right, and in a short word
// none may be changed.
func isSlip(name, word string) bool {
	name, word = textio.Key(name), textio.Key(word)
	if name == "" || word == "" || name[0] != word[0] {
		return false
	}
	switch a, b := trimCommonEnds(name, word); {
	case len(a)+len(b) == 1:
		return true
	case len(a) == 1 && len(b) == 1:
		return len(word) > 3
	default:
		return len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	}
}
