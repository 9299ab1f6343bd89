package draft

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// Cell is the value of an attribute for one vertex or edge, its owner.
type Cell struct {
	Text        string
	Owner, Line int32
}

// Attribute is a column of a table, or an attribute of vertices or of edges.
type Attribute struct {
	name, Key string
	// inner is the name without a wrapper such as "data.", and innerKey its key.
	inner, innerKey string
	// Unit is what the format says of amounts that have none in their name or cells.
	Unit quantity.Unit
	// Position is a column's number from 1.
	Position string
	// Cells holds the values in the file's order, if a role may take them.
	Cells  []Cell
	Wanted bool
	// chosen is set once the attribute plays a role.
	chosen bool
	// IsIndex is set for a column that only numbers or names the rows.
	IsIndex bool
	// First is the first value, and sample the first that is no word such as "NA".
	First, sample string
	Defaults      defaults
}

// defaults holds the values of the owners that have none. GraphML gives hyperedges their own.
type defaults struct {
	Usual, OfHyperedges Cell
	// Hyperedges lists the owners that are such, in increasing order.
	Hyperedges []int32
}

func (d defaults) of(owner int32) Cell {
	c := d.Usual
	if _, ok := slices.BinarySearch(d.Hyperedges, owner); ok {
		c = d.OfHyperedges
	}
	c.Owner = owner
	return c
}

// Set records a value, which replaces the owner's earlier one. An empty one is a missing one.
func (a *Attribute) Set(owner int32, text string, line int) {
	if a.First == "" {
		a.First = text
	}
	if a.sample == "" && !textio.IsMissing(text) {
		a.sample = text
	}
	if a.Wanted && (text != "" || len(a.Cells) > 0) {
		if len(a.Cells) == cap(a.Cells) {
			a.Cells = slices.Grow(a.Cells, len(a.Cells)) // append alone would copy a long column five times over
		}
		a.Cells = append(a.Cells, Cell{text, owner, int32(line)})
	}
}

// settle leaves one cell for each owner that has a value, in the order of the
// owners, and returns how many values were replaced by different ones.
func (a *Attribute) settle(owners int) (replaced int) {
	inOrder := a.Defaults.Usual.Text == "" && a.Defaults.OfHyperedges.Text == ""
	for i := 1; i < len(a.Cells) && inOrder; i++ {
		inOrder = a.Cells[i-1].Owner < a.Cells[i].Owner
	}
	if !inOrder {
		last := make([]Cell, owners)
		for _, c := range a.Cells {
			if old := last[c.Owner].Text; old != "" && old != c.Text {
				replaced++
			}
			last[c.Owner] = c
		}
		for owner, c := range last {
			if c.Text == "" {
				last[owner] = a.Defaults.of(int32(owner))
			}
		}
		a.Cells = last
	}
	a.Cells = slices.DeleteFunc(a.Cells, func(c Cell) bool { return c.Text == "" })
	return replaced
}

// Attributes holds the attributes of all vertices or of all edges. Values stay
// text until the whole file is read, since only then is it known which
// attribute plays a role, and which decimal mark its numbers have.
type Attributes struct {
	roles  []Role
	all    []*Attribute
	ByName map[string]*Attribute
	// Delimiter is that of the table they are from, or 0 for another format.
	Delimiter byte
	// File is set if they are not from the main file.
	File string
	// Wrappers are the keys of JSON whose members count as attributes in their own right.
	Wrappers []string
	// Overriding is set if the format means a later value to replace an earlier one.
	Overriding bool
}

// NewAttributes returns an empty set, which keeps the values that the roles may take.
func NewAttributes(roles ...Role) *Attributes {
	return &Attributes{roles: roles, ByName: map[string]*Attribute{}}
}

// Column adds an attribute, even if there is one with that name.
func (s *Attributes) Column(name, position string) *Attribute {
	a := &Attribute{name: name, Key: AttributeKey(name), Position: position}
	a.inner = name
	for _, wrapper := range s.Wrappers {
		a.inner = strings.TrimPrefix(a.inner, wrapper+".")
	}
	a.innerKey = AttributeKey(a.inner)
	a.Wanted = slices.ContainsFunc(s.roles, func(r Role) bool { return r.MayTake(a) })
	if a.Wanted || len(s.all) < maxAttributes {
		s.all, s.ByName[name] = append(s.all, a), a
	}
	return a
}

// Named returns the attribute with that name, which it adds if it is new.
func (s *Attributes) Named(name string) *Attribute {
	if a, ok := s.ByName[name]; ok {
		return a
	}
	return s.Column(name, "")
}

func namesOf(list []*Attribute) []string {
	names := make([]string, len(list))
	for i, a := range list {
		names[i] = a.name
	}
	return names
}

// Candidates returns the attributes with the best claim to a role.
func (s *Attributes) Candidates(r Role) []*Attribute {
	found := Filter(s.all, r.MayTake)
	preferences := []func(*Attribute) bool{
		func(a *Attribute) bool { return a.name == r.Chosen },
		func(a *Attribute) bool { return textio.Key(a.name) == textio.Key(r.Chosen) },
		func(a *Attribute) bool { return a.Key == AttributeKey(r.Chosen) || a.Position == r.Chosen },
		func(a *Attribute) bool { return a.innerKey == AttributeKey(r.Chosen) },
	}
	if r.Chosen == "" {
		found = Filter(found, func(a *Attribute) bool {
			return a.First != "" && (a.innerKey == r.usual[0] || !r.Numeric || a.holdsAmounts())
		})
		preferences = []func(*Attribute) bool{
			func(a *Attribute) bool { return a.Key == r.outranking },
			func(a *Attribute) bool { return a.Key == r.usual[0] },
			func(a *Attribute) bool { return a.innerKey == r.usual[0] },
			func(a *Attribute) bool { return r.Numeric && textio.IsNumber(a.First) },
		}
	}
	for _, prefer := range preferences {
		if best := Filter(found, prefer); len(best) > 0 {
			return best
		}
	}
	return found
}

// HasValuesFor reports whether a candidate for the role has any value.
func (s *Attributes) HasValuesFor(r Role) bool {
	return slices.ContainsFunc(s.Candidates(r), func(a *Attribute) bool { return a.First != "" })
}

// Locate names the file that the attributes are from, unless that is the main one.
func (s *Attributes) Locate(err error) error {
	if s.File == "" {
		return err
	}
	return &diag.FileError{File: s.File, Err: err}
}

// Choose returns the settled attribute that plays a role, or nil if none does.
func (s *Attributes) Choose(r Role, owners int, n *diag.Notes) (*Attribute, error) {
	found := s.Candidates(r)
	if r.Chosen == "" && r.Numeric && (len(found) == 0 || found[0].innerKey != r.usual[0]) {
		s.noteRivals(r, found, n)
	}
	if len(found) == 0 {
		return nil, s.explainAbsence(r, n)
	}
	chosen, ok := mergeSpellings(found)
	if !ok && r.isExtra {
		return nil, diag.Newf("%s could be any of %s: rename all but one", r.Meaning, diag.List(namesOf(found)))
	}
	if !ok {
		return nil, diag.Newf("the %s could be any of %s: choose by name or column number with %s",
			r.Meaning, diag.List(namesOf(found)), r.option)
	}
	for _, a := range found {
		a.chosen = true
	}
	if r.Chosen == "" && r.Numeric && chosen.innerKey != r.usual[0] && chosen.Key != r.outranking {
		n.Addf("took %s as the %s (%s chooses another, or none)", textio.Quote(chosen.name), r.Meaning, r.option)
	}
	if replaced := chosen.settle(owners); !s.Overriding {
		n.Count(replaced, "value",
			"dropped %s of %s in favour of a later one for the same vertex or edge", textio.Quote(chosen.name))
	}
	return chosen, nil
}

// holdsAmounts reports whether the first value is a number, or most of those that are not missing.
func (a *Attribute) holdsAmounts() bool {
	if quantity.Is(a.First) {
		return true
	}
	balance := 0
	for _, c := range a.Cells {
		if quantity.Is(c.Text) {
			balance++
		} else if !textio.IsMissing(c.Text) {
			balance--
		}
	}
	return balance > 0
}

// looksLikeAmount also allows for what people write and no reader takes, such as $5, ~20 and 1m30s.
func looksLikeAmount(text string) bool {
	_, notDuration := time.ParseDuration(text)
	return notDuration == nil || quantity.Is(strings.Trim(text, "$€£¥~≈<>+ "))
}

// noteRivals names the attributes that have a usual name of weights, and are passed over.
func (s *Attributes) noteRivals(r Role, taken []*Attribute, n *diag.Notes) {
	for _, a := range s.all {
		switch {
		case a.First == "" || !r.MayTake(a) || slices.Contains(taken, a):
		case !a.holdsAmounts():
			n.Addf("did not take %s as the %s, since values such as %s are not amounts",
				textio.Quote(a.name), r.Meaning, textio.Quote(a.First))
		case len(taken) > 0 && taken[0].Key != r.outranking:
			n.Addf("%s could be the %s too", textio.Quote(a.name), r.Meaning)
		}
	}
}

// notWeights are numeric attributes that tools write for their own ends.
var notWeights = []string{
	"id", "source", "target", "key", "name", "index", "x", "y", "z", "r", "g", "b", "terminal", "together",
	"width", "height", "len", "minlen", "fontsize", "penwidth", "arrowsize", "peripheries",
}

func (s *Attributes) explainAbsence(r Role, n *diag.Notes) error {
	switch {
	case r.IsChosen() && len(s.all) == 0:
		return diag.Newf("%s is %s, but the file has no such attribute or column, nor any other",
			r.option, textio.Quote(r.Chosen))
	case r.IsChosen():
		return diag.Newf("%s is %s, but the file has only %s",
			r.option, textio.Quote(r.Chosen), diag.List(namesOf(s.all)))
	case r.Chosen == "" && r.Numeric:
		unused := Filter(s.all, func(a *Attribute) bool {
			// A number on an edge of a drawing is often its weight, but one on a vertex is its name.
			key := AttributeKey(a.name[strings.LastIndexByte(a.name, '.')+1:])
			isName := key == "label" && r.option != diag.WithEdgeWeight
			return !isName && !a.Wanted && !a.IsIndex && !slices.Contains(notWeights, key) &&
				looksLikeAmount(cmp.Or(a.sample, a.First))
		})
		if len(unused) > 0 {
			n.Addf("every %s is 1, and the numbers in %s were not used (%s chooses them)",
				r.Meaning, diag.List(namesOf(unused)), r.option)
		}
	}
	return nil
}

// mergeSpellings joins attributes such as "weight" and "Weight", and reports
// whether they are such, and no vertex or edge has two of them.
func mergeSpellings(found []*Attribute) (*Attribute, bool) {
	if len(found) == 1 {
		return found[0], true
	}
	merged := new(*found[0])
	merged.Cells = nil
	holder := map[int32]*Attribute{}
	for _, a := range found {
		if textio.Key(a.name) != textio.Key(merged.name) {
			return nil, false
		}
		a.Cells = slices.DeleteFunc(a.Cells, func(c Cell) bool { return c.Text == "" })
		for _, c := range a.Cells {
			if other, ok := holder[c.Owner]; ok && other != a {
				return nil, false
			}
			holder[c.Owner] = a
		}
		merged.Cells = append(merged.Cells, a.Cells...)
	}
	return merged, true
}

// Filter returns the items to keep, in a new slice.
func Filter[T any](list []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range list {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// SetAll records the properties of one vertex or edge.
func (s *Attributes) SetAll(owner int32, properties []Property) {
	for _, p := range properties {
		s.Named(p.Name).Set(owner, p.Text, p.Line)
	}
}

// Property is an attribute's value for the vertex or edge being read.
type Property struct {
	Name, Text string
	Line       int
}

// PropertyNamed returns the last value with exactly that name, or else the last in any letter case, or "".
func PropertyNamed(properties []Property, name string) (text string) {
	isExact := false
	for _, p := range properties {
		if p.Name == name || !isExact && strings.EqualFold(p.Name, name) {
			text, isExact = p.Text, p.Name == name
		}
	}
	return text
}

// Derive adds an attribute with a number for each owner.
func (s *Attributes) Derive(name string, values []float64) {
	a := s.Named(name)
	for owner, value := range values {
		a.Set(int32(owner), strconv.FormatFloat(value, 'g', -1, 64), 0)
	}
}
