package graphio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// AttributeKind says what the values of an [Attribute] are.
type AttributeKind int

const (
	// Labels are any text, such as the name of a host.
	Labels AttributeKind = iota
	// Amounts are finite numbers that are not negative, read as weights are.
	Amounts
	// Marks are true or false, read as terminals are.
	Marks
	// Groups are names whose equal values make a group, read as [Graph.Together] is.
	Groups
)

// Attribute holds the values that [WithAttribute] asked for.
type Attribute struct {
	// Text has the value of each vertex, and "" where there is none. It is set for every kind.
	Text []string
	// Amounts has the number of each vertex, and 0 where there is none.
	Amounts []float64
	// Marked lists the vertices whose mark is true, in increasing order.
	Marked []int
	// Groups lists the groups of two or more vertices.
	Groups [][]int
}

// extra is an attribute that the caller asked for by name.
type extra struct {
	name string
	kind AttributeKind
}

// WithAttribute reads one more attribute or column of the vertices into
// [Graph.Attributes]. It may be given many times. A file need not have the attribute.
func WithAttribute(name string, kind AttributeKind) Option {
	return func(c *config) {
		if c.extras = append(c.extras, extra{name, kind}); c.err == nil && (kind < Labels || kind > Groups) {
			c.err = fmt.Errorf("unknown kind of attribute %d", kind)
		}
	}
}

func (e extra) role() role {
	return role{meaning: textio.Quote(e.name), chosen: e.name, isExtra: true}
}

// isExtra reports whether the caller asked for the attribute by name.
func (c *config) isExtra(a *attribute) bool {
	return slices.ContainsFunc(c.extras, func(e extra) bool { return e.role().mayTake(a) })
}

// extrasFrom reads each attribute that was asked for from the vertex table, if
// that has values for it, and otherwise from the graph's own file. The table may be nil.
func (d *draft) extrasFrom(table *attributes) (map[string]Attribute, error) {
	var found map[string]Attribute
	for _, e := range d.extras {
		source, r := d.vertexAttrs, e.role()
		if table != nil && (!source.hasValuesFor(r) && len(table.candidates(r)) > 0 || table.hasValuesFor(r)) {
			if source.hasValuesFor(r) {
				d.notes.addf("the vertex table replaces each %s in the graph's own file", r.meaning)
			}
			source = table
		}
		if len(source.candidates(r)) == 0 {
			continue
		}
		values, err := d.readExtra(source, e)
		if err != nil {
			return nil, source.locate(err)
		}
		if found == nil {
			found = map[string]Attribute{}
		}
		found[e.name] = values
	}
	return found, nil
}

func (d *draft) readExtra(s *attributes, e extra) (values Attribute, err error) {
	a, err := s.choose(e.role(), d.numVertices(), &d.notes)
	if err != nil {
		return Attribute{}, err
	}
	values.Text = make([]string, d.numVertices())
	for _, c := range a.cells {
		values.Text[c.owner] = strings.Clone(textio.Trim(c.text))
	}
	switch e.kind {
	case Labels:
		err = d.checkLabels(s, a)
		restoreWholeNumbers(values.Text)
	case Amounts:
		values.Amounts, err = d.amountsOf(s, a, d.numVertices(), d.describeVertex)
	case Marks:
		values.Marked, err = markedBy(a, d.describeVertex, "")
	case Groups:
		values.Groups, err = d.groupsOf(s, a)
	}
	return values, err
}

// restoreWholeNumbers removes the ".0" that pandas gives to every whole number in a column with a gap.
func restoreWholeNumbers(labels []string) {
	isOther := func(label string) bool {
		whole, ok := strings.CutSuffix(label, ".0")
		return label != "" && (!ok || !isDigits(whole))
	}
	if !slices.Contains(labels, "") || slices.ContainsFunc(labels, isOther) {
		return
	}
	for v, label := range labels {
		labels[v] = strings.TrimSuffix(label, ".0")
	}
}

func (d *draft) amountsOf(s *attributes, a *attribute, owners int, describe func(int32) string) ([]float64, error) {
	parse, err := d.numberParser(s, a.cells)
	if err != nil {
		return nil, err
	}
	amounts := make([]float64, owners)
	for _, c := range a.cells {
		amount, ok := parse(c.text)
		if !ok || !flat.IsAmount(amount) {
			return nil, errValue(describe(c.owner), a, c, "is not a finite number of at least 0")
		}
		amounts[c.owner] = amount
	}
	return amounts, nil
}

// unreadAttributes lists the attributes of the vertices that have values and play no role. The table may be nil.
func (d *draft) unreadAttributes(table *attributes) (names []string) {
	seen := map[string]bool{}
	for _, s := range []*attributes{table, d.vertexAttrs} {
		for i := 0; s != nil && i < len(s.all); i++ {
			if a := s.all[i]; a.first != "" && !a.chosen && !a.isIndex && !d.isExtra(a) && !seen[a.name] {
				names = append(names, strings.Clone(a.name))
			}
			seen[s.all[i].name] = true
		}
	}
	return names
}
