package draft

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/textio"
)

// Spreadsheets write true and false in their user's language.
var (
	trueWords = []string{
		"true", "t", "yes", "y", "x", "on", "✓", "✔", "terminal",
		"wahr", "ja", "vrai", "oui", "verdadero", "sí", "si", "vero", "waar",
	}
	falseWords = []string{
		"false", "f", "no", "n", "off", "", "-", "none", "null", "na", "n/a", "nan",
		"falsch", "nein", "faux", "non", "falso", "onwaar", "nee",
	}
)

func parseTruth(text string) (truth, ok bool) {
	word := strings.ToLower(textio.Trim(text))
	truth = slices.Contains(trueWords, word)
	if truth || slices.Contains(falseWords, word) {
		return truth, true
	}
	number, ok := textio.ParseFloat(strings.Replace(word, ",", ".", 1))
	return number == 1, ok && (number == 0 || number == 1)
}

// TerminalsFrom lists the vertices that are marked as terminals.
func (d *Draft) TerminalsFrom(s *Attributes) ([]int, error) {
	a, err := s.Choose(d.TerminalRole(), d.NumVertices(), &d.Notes)
	if a == nil {
		return nil, err
	}
	return MarkedBy(a, d.DescribeVertex, d.TerminalRole())
}

// MarkedBy lists the owners whose value is true.
func MarkedBy(a *Attribute, describe func(int32) string, r Role) ([]int, error) {
	var marked []int
	for _, c := range a.Cells {
		truth, ok := parseTruth(c.Text)
		if !ok {
			return nil, r.advise(errValue(describe(c.Owner), a, c, "is neither true nor false"))
		}
		if truth {
			marked = append(marked, int(c.Owner))
		}
	}
	return marked, nil
}

func errValue(owner string, a *Attribute, c Cell, fault string) error {
	return diag.Errorf(int(c.Line), "%s has %s for %s, which %s",
		owner, textio.Quote(c.Text), textio.Quote(a.name), fault)
}

// CheckLabels refuses a list or an object in place of a name.
func (d *Draft) CheckLabels(s *Attributes, a *Attribute) error {
	for _, c := range a.Cells {
		if label := textio.Trim(c.Text); s.Delimiter == 0 && label != "" && (label[0] == '[' || label[0] == '{') {
			return errValue(d.DescribeVertex(c.Owner), a, c, "must be one name")
		}
	}
	return nil
}

// NamesFrom returns the names of the vertices, or nil if they go by number.
func (d *Draft) NamesFrom(s *Attributes) ([]string, error) {
	a, err := s.Choose(d.NameRole(), d.NumVertices(), &d.Notes)
	switch {
	case err != nil:
		return nil, err
	case a != nil:
		return d.renamed(a)
	}
	d.suggestNames(s)
	return d.IDs, nil
}

func (d *Draft) renamed(a *Attribute) ([]string, error) {
	names := slices.Clone(d.IDs)
	for v := range d.Numbered {
		names = append(names, strconv.Itoa(v+1))
	}
	lines := make([]int32, len(names))
	for _, c := range a.Cells {
		names[c.Owner], lines[c.Owner] = c.Text, c.Line
	}
	holder := make(map[string]int32, len(names))
	for v, name := range names {
		if other, ok := holder[name]; ok {
			return nil, diag.Errorf(int(max(lines[v], lines[other])), "%s gives both %s and %s the name %s",
				diag.WithVertexName, d.DescribeVertex(other), d.DescribeVertex(int32(v)), textio.Quote(name))
		}
		holder[name] = int32(v)
	}
	d.Notes.Count(len(names)-len(a.Cells), "vertex", "kept the id as the name of %s with no %s", textio.Quote(a.name))
	return names, nil
}

// suggestNames points to a label where the ids are serial numbers such as 0, n0 or, in a group of yEd, n0::n1.
func (d *Draft) suggestNames(s *Attributes) {
	isName := func(id string) bool {
		return !textio.IsDigits(strings.ReplaceAll(strings.TrimPrefix(id, "n"), "::n", ""))
	}
	if d.VertexName != "" || d.namesSettled || slices.ContainsFunc(d.IDs, isName) {
		return
	}
	for _, a := range s.all {
		if _, isID := d.IndexOf[a.First]; (a.Key == "label" || a.Key == "name") && a.First != "" && a.First != `\N` &&
			!isID {
			d.Notes.Addf("vertices are named by their ids (%s(%s) uses names such as %s)",
				diag.WithVertexName, a.Key, textio.Quote(a.First))
			return
		}
	}
}

// UnreadAttributes lists the attributes of the vertices that have values and play no role. The table may be nil.
func (d *Draft) UnreadAttributes(table *Attributes) (names []string) {
	seen := map[string]bool{}
	for _, s := range []*Attributes{table, d.VertexAttrs} {
		for i := 0; s != nil && i < len(s.all); i++ {
			if a := s.all[i]; a.First != "" && !a.chosen && !a.IsIndex && !d.isExtra(a) && !seen[a.name] {
				names = append(names, strings.Clone(a.name))
			}
			seen[s.all[i].name] = true
		}
	}
	return names
}

// NoteLookalikes warns of a slip in a format where a slip makes a new vertex.
func (d *Draft) NoteLookalikes() {
	first, second, found := textio.Lookalikes(d.IDs, func(id string) bool { _, ok := d.IndexOf[id]; return ok })
	if found {
		d.Notes.Addf("kept names that look alike as different vertices, such as %s and %s",
			textio.Quote(first), textio.Quote(second))
	}
}

// NoteMisplacedRules names the attributes of the edges that mean something only on vertices.
func (d *Draft) NoteMisplacedRules() {
	rules := slices.Concat(usualTerminals, []string{"together", "apart", "pin", "isolate"})
	misplaced := Filter(d.EdgeAttrs.all, func(a *Attribute) bool {
		return a.First != "" && !a.chosen && slices.Contains(rules, a.innerKey)
	})
	if misplaced != nil {
		d.Notes.Addf("ignored the edges' %s, which only vertices can have (%s adds a table of them)",
			diag.List(namesOf(misplaced)), diag.WithNodes)
	}
}
