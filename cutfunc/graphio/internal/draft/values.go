package draft

import (
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// RepairWeight deals with a number that is no weight: it returns the magnitude
// of a negative edge weight if that was asked for, and otherwise an error.
func (d *Draft) RepairWeight(w float64, ofEdge bool, line int, owner func() string) (float64, error) {
	switch {
	case !flat.IsAmount(-w):
		return 0, diag.Errorf(line, "%s has weight %v: weights must be finite", owner(), w)
	case !ofEdge:
		return 0, diag.Errorf(line, "%s has the negative weight %v", owner(), w)
	case !d.Abs:
		return 0, diag.Errorf(line, "%s has the negative weight %v: %s uses magnitudes, and %s ignores weights",
			owner(), w, diag.WithAbs, diag.WithEdgeWeight.Of("none"))
	}
	d.Negated++
	return -w, nil
}

// numberParser returns the way to read the numbers in cells.
func (d *Draft) numberParser(s *Attributes, cells []Cell) (func(string) (float64, bool), error) {
	mark := d.Decimal
	if s.Delimiter == 0 {
		return func(text string) (float64, bool) { return textio.ParseFloat(textio.Trim(text)) }, nil
	}
	if mark == 0 {
		var survey textio.DecimalSurvey
		for _, c := range cells {
			survey.Add(c.Text, int(c.Line))
		}
		var err error
		if mark, err = DecimalMark(&survey, s.Delimiter, &d.Notes); err != nil {
			return nil, err
		}
	}
	return func(text string) (float64, bool) { return textio.ParseNumber(text, mark) }, nil
}

// DecimalMark concludes a survey, with a note or an error if there is a doubt.
func DecimalMark(survey *textio.DecimalSurvey, delimiter byte, n *diag.Notes) (byte, error) {
	mark, note, err := survey.Mark(delimiter)
	if note != "" {
		n.Addf("%s (%s changes that)", note, diag.WithDecimal)
	}
	if err != nil {
		err = diag.Advise(err, "choose with %s or %s", diag.WithDecimal.Of("point"), diag.WithDecimal.Of("comma"))
	}
	return mark, err
}

// WeightsFrom returns the weights of all edges or all vertices, or nil if no attribute holds them.
func (d *Draft) WeightsFrom(s *Attributes, ofEdge bool) ([]float64, error) {
	r, count, noun, describe := d.VertexWeightRole(), d.NumVertices(), "vertex", d.DescribeVertex
	if ofEdge {
		r, count, noun, describe = d.EdgeWeightRole(), d.NumEdges(), "edge", d.DescribeEdge
	}
	a, err := s.Choose(r, count, &d.Notes)
	if a == nil {
		return nil, err
	}
	parse, err := d.numberParser(s, a.Cells)
	if err != nil {
		return nil, err
	}
	weights := Ones(count)
	for _, c := range a.Cells {
		w, ok := parse(c.Text)
		if !ok {
			return nil, ErrNotAWeight(describe(c.Owner), c, r, s.Delimiter != 0)
		}
		if !flat.IsAmount(w) {
			if w, err = d.RepairWeight(w, ofEdge, int(c.Line), func() string { return describe(c.Owner) }); err != nil {
				return nil, err
			}
		}
		weights[c.Owner] = w
	}
	d.Notes.Count(count-len(a.Cells), noun, "gave weight 1 to %s with no %s", textio.Quote(a.name))
	return weights, nil
}

// ErrNotAWeight reports a cell that is no number.
func ErrNotAWeight(owner string, c Cell, r Role, inTable bool) error {
	advice := diag.Newf("%s chooses another attribute, or none", r.option)
	if textio.IsNumber(c.Text) && inTable {
		advice = diag.Newf("%s sets the decimal mark", diag.WithDecimal)
	}
	return diag.Errorf(int(c.Line), "%s has weight %s, which is not a number (%s)",
		owner, textio.Quote(c.Text), advice)
}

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

// noGroupWords are how tools write a missing value.
var noGroupWords = []string{"", "-", "false", "none", "null", "na", "n/a", "#n/a", "nan"}

// GroupsFrom returns the groups that must share a cluster.
func (d *Draft) GroupsFrom(s *Attributes) ([][]int, error) {
	a, err := s.Choose(d.TogetherRole(), d.NumVertices(), &d.Notes)
	if a == nil {
		return nil, err
	}
	return d.GroupsOf(s, a)
}

// GroupsOf returns the groups of two or more vertices with equal values.
func (d *Draft) GroupsOf(s *Attributes, a *Attribute) ([][]int, error) {
	if err := d.CheckLabels(s, a); err != nil {
		return nil, err
	}
	var groups [][]int
	groupOf, missing := map[string]int{}, 0
	for _, c := range a.Cells {
		label := textio.Trim(c.Text)
		if slices.Contains(noGroupWords, strings.ToLower(label)) {
			missing++
			continue
		}
		group, ok := groupOf[label]
		if !ok {
			group, groupOf[label] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], int(c.Owner))
	}
	d.Notes.Count(missing, "vertex",
		`left in no group %s whose %s is a word such as "none" or "NA"`, textio.Quote(a.name))
	together := Filter(groups, func(group []int) bool { return len(group) > 1 })
	d.Notes.Count(len(groups)-len(together), "value",
		"ignored %s of %s that no second vertex shares", textio.Quote(a.name))
	return together, nil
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

// AmountsOf returns each owner's number, and 0 where there is none.
func (d *Draft) AmountsOf(s *Attributes, a *Attribute, owners int, describe func(int32) string) ([]float64, error) {
	parse, err := d.numberParser(s, a.Cells)
	if err != nil {
		return nil, err
	}
	amounts := make([]float64, owners)
	for _, c := range a.Cells {
		amount, ok := parse(c.Text)
		if !ok || !flat.IsAmount(amount) {
			return nil, errValue(describe(c.Owner), a, c, "is not a finite number of at least 0")
		}
		amounts[c.Owner] = amount
	}
	return amounts, nil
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
