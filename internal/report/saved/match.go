package saved

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/symsub/symsub/internal/textio"
)

// match gives each vertex its member's label. Names match exactly if they can,
// and otherwise up to what saving a text file changes.
func (r Reader) match(members []member, clusterNames []string) (Clustering, error) {
	c := Clustering{Labels: slices.Repeat([]int{Unlisted}, r.Vertices.Len()), Names: clusterNames}
	strangers, err := assign(c.Labels, members, r.Vertices.Index)
	if err != nil || len(strangers) > 0 {
		if labels, ok := inInputOrder(members, r.Vertices); ok {
			c.Labels = labels
			return c, nil
		}
	}
	if err == nil && len(strangers) > 0 {
		strangers, err = assign(c.Labels, strangers, looseIndex(r.Vertices, c.Labels))
	}
	if err != nil {
		return Clustering{}, err
	}
	for _, stranger := range strangers {
		c.Removed = append(c.Removed, stranger.name)
	}
	return c, r.checkCoverage(c.Labels, members, strangers)
}

// checkCoverage wants a start to have something in common with the input, and any other file everything.
func (r Reader) checkCoverage(labels []int, members, strangers []member) error {
	unlisted := slices.Index(labels, Unlisted)
	switch {
	case r.Start && unlisted >= 0 && len(members) == 0:
		return errors.New("it lists no vertices")
	case r.Start && unlisted >= 0 && len(strangers) == len(members):
		return fmt.Errorf("none of its vertices is in the input: its first is %s, and the input's first is %s",
			textio.Quote(members[0].name), textio.Quote(r.Vertices.At(0)))
	case r.Start:
		return nil
	case len(strangers) > 0:
		return strangers[0].errorf("the input has no vertex named %s", textio.Quote(strangers[0].name))
	case unlisted >= 0:
		return fmt.Errorf("vertex %s is in no cluster: the file lists %d of the input's %d vertices",
			textio.Quote(r.Vertices.At(unlisted)), len(members), len(labels))
	}
	return nil
}

// looseIndex finds, among the vertices that have no label yet, the only one with a name's loose form.
func looseIndex(names Names, labels []int) func(string) (int, bool) {
	const ambiguous = -1
	byLooseName := map[string]int{}
	for v, label := range labels {
		if label != Unlisted {
			continue
		}
		key := loose(names.At(v))
		if _, taken := byLooseName[key]; taken {
			v = ambiguous
		}
		byLooseName[key] = v
	}
	return func(name string) (int, bool) {
		v, ok := byLooseName[loose(name)]
		return v, ok && v != ambiguous
	}
}

var asSaved = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x00", "\uFFFD", "\uFEFF", "")

// loose drops what a text file may not keep: the kind of line break, control characters,
// bad bytes, how accents are composed, and surrounding space.
func loose(name string) string {
	return textio.Trim(norm.NFC.String(asSaved.Replace(unescapeControls(string([]rune(name))))))
}

// inInputOrder tells apart, by their places, names that differ only in what loose drops.
func inInputOrder(members []member, names Names) ([]int, bool) {
	if len(members) != names.Len() {
		return nil, false
	}
	labels := make([]int, len(members))
	for v, m := range members {
		if loose(m.name) != loose(names.At(v)) {
			return nil, false
		}
		labels[v] = m.label
	}
	return labels, true
}

// assign labels the vertices that index finds, and returns the other members.
func assign(labels []int, members []member, index func(string) (int, bool)) (strangers []member, err error) {
	for _, m := range members {
		switch v, ok := index(m.name); {
		case !ok:
			strangers = append(strangers, m)
		case labels[v] != Unlisted:
			return nil, m.errorf("vertex %s is listed twice", textio.Quote(m.name))
		default:
			labels[v] = m.label
		}
	}
	return strangers, nil
}
