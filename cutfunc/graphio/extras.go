package graphio

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/internal/textio"
)

// AttributeKind says what the values of an [Attribute] are.
type AttributeKind int

const (
	// Labels are any text, such as the name of a host.
	Labels AttributeKind = iota
	// Amounts are finite numbers that are not negative, with or without a unit, read as weights are.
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
	// Unit is that of Amounts: the one in the attribute's name, or else the commonest in its values. It is "" for
	// plain numbers. Values with only a multiplier are multiplied out: 1.5k has the unit "1", and 500m "count".
	Unit string
	// Marked lists the vertices whose mark is true, in increasing order.
	Marked []int
	// Groups lists the groups of two or more vertices.
	Groups [][]int
}

// WithAttribute reads one more attribute or column of the vertices into
// [Graph.Attributes]. It may be given many times. A file need not have the attribute.
func WithAttribute(name string, kind AttributeKind) Option {
	return func(c *config) {
		c.opts.Extras = append(c.opts.Extras, draft.Extra{Name: name, Kind: int(kind)})
		if c.err == nil && (kind < Labels || kind > Groups) {
			c.err = diag.Newf("unknown kind of attribute %d", kind)
		}
	}
}

// extrasFrom reads each attribute that was asked for from the vertex table, if
// that has values for it, and otherwise from the graph's own file. The table may be nil.
func extrasFrom(d *draft.Draft, table *draft.Attributes) (map[string]Attribute, error) {
	var found map[string]Attribute
	for _, e := range d.Extras {
		source, r := d.VertexAttrs, e.Role()
		if table != nil && (!source.HasValuesFor(r) && len(table.Candidates(r)) > 0 || table.HasValuesFor(r)) {
			if source.HasValuesFor(r) {
				d.Notes.Addf("the vertex table replaces each %s in the graph's own file", r.Meaning)
			}
			source = table
		}
		if len(source.Candidates(r)) == 0 {
			continue
		}
		values, err := readExtra(d, source, e)
		if err != nil {
			return nil, source.Locate(err)
		}
		if found == nil {
			found = map[string]Attribute{}
		}
		found[e.Name] = values
	}
	return found, nil
}

// noteMissingAmounts says which vertices count as 0. In other records, a gap has the meaning that the caller gives it.
func noteMissingAmounts(d *draft.Draft, found map[string]Attribute) {
	for _, e := range d.Extras {
		values := found[e.Name]
		if first := slices.Index(values.Text, ""); first >= 0 && values.Amounts != nil {
			gaps := draft.Filter(values.Text, func(text string) bool { return text == "" })
			d.Notes.Count(len(gaps), "vertex", "gave 0 to %s with no %s, such as %s",
				textio.Quote(e.Name), d.DescribeVertex(int32(first)))
		}
	}
}

func readExtra(d *draft.Draft, s *draft.Attributes, e draft.Extra) (values Attribute, err error) {
	a, err := s.Choose(e.Role(), d.NumVertices(), &d.Notes)
	if err != nil {
		return Attribute{}, err
	}
	values.Text = make([]string, d.NumVertices())
	for _, c := range a.Cells {
		values.Text[c.Owner] = strings.Clone(textio.Trim(c.Text))
	}
	switch AttributeKind(e.Kind) {
	case Labels:
		err = d.CheckLabels(s, a)
		restoreWholeNumbers(values.Text)
	case Amounts:
		values.Amounts, values.Unit, err = d.AmountsOf(s, a, d.NumVertices(), d.DescribeVertex)
	case Marks:
		values.Marked, err = draft.MarkedBy(a, d.DescribeVertex, e.Role())
	case Groups:
		values.Groups, err = d.GroupsOf(s, a)
	}
	return values, err
}

// restoreWholeNumbers removes the ".0" that pandas gives to every whole number in a column with a gap.
func restoreWholeNumbers(labels []string) {
	isOther := func(label string) bool {
		whole, ok := strings.CutSuffix(label, ".0")
		return label != "" && (!ok || !textio.IsDigits(whole))
	}
	if !slices.Contains(labels, "") || slices.ContainsFunc(labels, isOther) {
		return
	}
	for v, label := range labels {
		labels[v] = strings.TrimSuffix(label, ".0")
	}
}
