package graphio

import (
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/textio"
)

// repairWeight deals with a number that is no weight: it returns the magnitude
// of a negative edge weight if that was asked for, and otherwise an error.
func (d *draft) repairWeight(w float64, ofEdge bool, line int, owner func() string) (float64, error) {
	switch {
	case !flat.IsAmount(-w):
		return 0, textio.Errorf(line, "%s has weight %v: weights must be finite", owner(), w)
	case !ofEdge:
		return 0, textio.Errorf(line, "%s has the negative weight %v", owner(), w)
	case !d.abs:
		return 0, textio.Errorf(line, "%s has the negative weight %v: WithAbs uses magnitudes, "+
			"and WithEdgeWeight(none) ignores weights", owner(), w)
	}
	d.negated++
	return -w, nil
}

// numberParser returns the way to read the numbers in cells.
func (d *draft) numberParser(s *attributes, cells []cell) (func(string) (float64, bool), error) {
	mark := d.decimal
	if s.delimiter == 0 {
		return func(text string) (float64, bool) { return textio.ParseFloat(textio.Trim(text)) }, nil
	}
	if mark == 0 {
		var survey textio.DecimalSurvey
		for _, c := range cells {
			survey.Add(c.text, int(c.line))
		}
		var err error
		if mark, err = decimalMark(&survey, s.delimiter, &d.notes); err != nil {
			return nil, err
		}
	}
	return func(text string) (float64, bool) { return textio.ParseNumber(text, mark) }, nil
}

func decimalMark(survey *textio.DecimalSurvey, delimiter byte, n *notes) (byte, error) {
	mark, note, err := survey.Mark(delimiter)
	if note != "" {
		n.addf("%s (WithDecimal changes that)", note)
	}
	if err != nil {
		err = withAdvice(err, "choose with WithDecimal(point) or WithDecimal(comma)")
	}
	return mark, err
}

// weightsFrom returns the weights of all edges or all vertices, or nil if no attribute holds them.
func (d *draft) weightsFrom(s *attributes, ofEdge bool) ([]float64, error) {
	r, count, noun, describe := d.vertexWeightRole(), d.numVertices(), "vertex", d.describeVertex
	if ofEdge {
		r, count, noun, describe = d.edgeWeightRole(), d.numEdges(), "edge", d.describeEdge
	}
	a, err := s.choose(r, count, &d.notes)
	if a == nil {
		return nil, err
	}
	parse, err := d.numberParser(s, a.cells)
	if err != nil {
		return nil, err
	}
	weights := ones(count)
	for _, c := range a.cells {
		w, ok := parse(c.text)
		if !ok {
			return nil, errNotAWeight(describe(c.owner), c, r, s.delimiter != 0)
		}
		if !flat.IsAmount(w) {
			if w, err = d.repairWeight(w, ofEdge, int(c.line), func() string { return describe(c.owner) }); err != nil {
				return nil, err
			}
		}
		weights[c.owner] = w
	}
	d.notes.count(count-len(a.cells), noun, "gave weight 1 to %s with no %s", textio.Quote(a.name))
	return weights, nil
}

func errNotAWeight(owner string, c cell, r role, inTable bool) error {
	advice := r.option + " chooses another attribute, or none"
	if textio.IsNumber(c.text) && inTable {
		advice = "WithDecimal sets the decimal mark"
	}
	return textio.Errorf(int(c.line), "%s has weight %s, which is not a number (%s)",
		owner, textio.Quote(c.text), advice)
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
	if truth = slices.Contains(trueWords, word); truth || slices.Contains(falseWords, word) {
		return truth, true
	}
	number, ok := textio.ParseFloat(strings.Replace(word, ",", ".", 1))
	return number == 1, ok && (number == 0 || number == 1)
}

func (d *draft) terminalsFrom(s *attributes) ([]int, error) {
	a, err := s.choose(d.terminalRole(), d.numVertices(), &d.notes)
	if a == nil {
		return nil, err
	}
	return markedBy(a, d.describeVertex, " (WithTerminalAttr chooses another attribute, or none)")
}

func markedBy(a *attribute, describe func(int32) string, advice string) ([]int, error) {
	var marked []int
	for _, c := range a.cells {
		truth, ok := parseTruth(c.text)
		if !ok {
			return nil, errValue(describe(c.owner), a, c, "is neither true nor false"+advice)
		}
		if truth {
			marked = append(marked, int(c.owner))
		}
	}
	return marked, nil
}

func errValue(owner string, a *attribute, c cell, fault string) error {
	return textio.Errorf(int(c.line), "%s has %s for %s, which %s",
		owner, textio.Quote(c.text), textio.Quote(a.name), fault)
}

// checkLabels refuses a list or an object in place of a name.
func (d *draft) checkLabels(s *attributes, a *attribute) error {
	for _, c := range a.cells {
		if label := textio.Trim(c.text); s.delimiter == 0 && label != "" && (label[0] == '[' || label[0] == '{') {
			return errValue(d.describeVertex(c.owner), a, c, "must be one name")
		}
	}
	return nil
}

// noGroupWords are how tools write a missing value.
var noGroupWords = []string{"", "-", "false", "none", "null", "na", "n/a", "#n/a", "nan"}

func (d *draft) groupsFrom(s *attributes) ([][]int, error) {
	a, err := s.choose(d.togetherRole(), d.numVertices(), &d.notes)
	if a == nil {
		return nil, err
	}
	return d.groupsOf(s, a)
}

func (d *draft) groupsOf(s *attributes, a *attribute) ([][]int, error) {
	if err := d.checkLabels(s, a); err != nil {
		return nil, err
	}
	var groups [][]int
	groupOf, missing := map[string]int{}, 0
	for _, c := range a.cells {
		label := textio.Trim(c.text)
		if slices.Contains(noGroupWords, strings.ToLower(label)) {
			missing++
			continue
		}
		group, ok := groupOf[label]
		if !ok {
			group, groupOf[label] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], int(c.owner))
	}
	d.notes.count(missing, "vertex",
		`left in no group %s whose %s is a word such as "none" or "NA"`, textio.Quote(a.name))
	together := filter(groups, func(group []int) bool { return len(group) > 1 })
	d.notes.count(len(groups)-len(together), "value",
		"ignored %s of %s that no second vertex shares", textio.Quote(a.name))
	return together, nil
}

func (d *draft) namesFrom(s *attributes) (Names, error) {
	a, err := s.choose(d.nameRole(), d.numVertices(), &d.notes)
	switch {
	case err != nil:
		return Names{}, err
	case a != nil:
		return d.renamed(a)
	case d.ids == nil:
		return NumberedNames(d.numbered), nil
	}
	d.suggestNames(s)
	return NewNames(d.ids), nil
}

func (d *draft) renamed(a *attribute) (Names, error) {
	names := append(slices.Clone(d.ids), NumberedNames(d.numbered).all()...)
	lines := make([]int32, len(names))
	for _, c := range a.cells {
		names[c.owner], lines[c.owner] = c.text, c.line
	}
	holder := make(map[string]int32, len(names))
	for v, name := range names {
		if other, ok := holder[name]; ok {
			return Names{}, textio.Errorf(int(max(lines[v], lines[other])), "WithVertexName gives both %s and %s "+
				"the name %s",
				d.describeVertex(other), d.describeVertex(int32(v)), textio.Quote(name))
		}
		holder[name] = int32(v)
	}
	d.notes.count(len(names)-len(a.cells), "vertex", "kept the id as the name of %s with no %s", textio.Quote(a.name))
	return NewNames(names), nil
}

// suggestNames points to a label where the ids are serial numbers such as 0, n0 or, in a group of yEd, n0::n1.
func (d *draft) suggestNames(s *attributes) {
	isName := func(id string) bool { return !isDigits(strings.ReplaceAll(strings.TrimPrefix(id, "n"), "::n", "")) }
	if d.vertexName != "" || d.namesSettled || slices.ContainsFunc(d.ids, isName) {
		return
	}
	for _, a := range s.all {
		if _, isID := d.indexOf[a.first]; (a.key == "label" || a.key == "name") && a.first != "" && a.first != `\N` &&
			!isID {
			d.notes.addf("vertices are named by their ids (WithVertexName(%s) uses names such as %s)",
				a.key, textio.Quote(a.first))
			return
		}
	}
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}
