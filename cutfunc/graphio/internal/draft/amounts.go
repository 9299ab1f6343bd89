package draft

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/textio"
)

// column reads the cells of one attribute as numbers in one unit.
type column struct {
	reader quantity.Reader
	// mark is the decimal mark, or 0 for numbers as programs write them.
	mark byte
	// unit is that of the result, and plain that of a cell with none, or the zero Unit if that is left open.
	unit, plain quantity.Unit
	// hasUnits is set if any cell has one.
	hasUnits bool
}

// surveyColumn finds the decimal mark and the unit. Neither depends on the order of the rows.
func (d *Draft) surveyColumn(s *Attributes, a *Attribute, describe func(int32) string) (*column, error) {
	const mostExamples = 64 // a bound on the comparisons, which only many spellings of one unit could reach
	col := &column{}
	var marks textio.DecimalSurvey
	cells, example := map[quantity.Unit]int{}, map[quantity.Unit]Cell{}
	for _, c := range a.Cells {
		number, unit := col.reader.Split(c.Text)
		if s.Delimiter != 0 && d.Decimal == 0 {
			marks.Add(number, int(c.Line))
		}
		if unit.Name == "" {
			continue
		}
		if cells[unit] == 0 {
			if err := checkComparable(describe(c.Owner), a, c, unit, example); err != nil {
				return nil, err
			}
			if len(example) < mostExamples {
				example[unit] = c
			}
		}
		cells[unit]++
	}
	_, header := quantity.OfHeader(a.name)
	header = cmp.Or(header, a.Unit)
	col.unit, col.plain = quantity.Unify(header, cells)
	col.hasUnits = len(cells) > 0
	if col.hasUnits && !col.unit.IsMultiplier() && !col.unit.IsCount() && (len(cells) > 1 || cells[header] == 0) {
		d.Notes.Addf("read %s in %s", textio.Quote(a.name), textio.Printable(col.unit.Name))
	}
	s.noteUnitColumn(a, &d.Notes)
	if s.Delimiter == 0 {
		return col, nil
	}
	var err error
	col.mark = d.Decimal
	if col.mark == 0 {
		col.mark, err = DecimalMark(&marks, s.Delimiter, &d.Notes)
	}
	return col, err
}

// noteUnitColumn warns of units that stand in a column of their own, after the numbers or under a name that says so.
func (s *Attributes) noteUnitColumn(a *Attribute, n *diag.Notes) {
	position, _ := strconv.Atoi(a.Position)
	for _, other := range s.all {
		isNamedSo := slices.Contains([]string{"unit", a.innerKey + "unit"}, strings.TrimSuffix(other.innerKey, "s"))
		isNext := position > 0 && other.Position == strconv.Itoa(position+1) && len(other.First) > 1 &&
			quantity.Named(other.First).IsKnown() && !quantity.Named(other.First).IsCount()
		if other.First != "" && (isNamedSo || isNext) {
			n.Addf("did not apply the units in %s to %s (write each after its number, in the same cell)",
				textio.Quote(other.name), textio.Quote(a.name))
		}
	}
}

// checkComparable holds a new unit against a cell of each earlier one.
func checkComparable(owner string, a *Attribute, c Cell, unit quantity.Unit, earlier map[quantity.Unit]Cell) error {
	var clash Cell
	for other, example := range earlier {
		if _, ok := unit.Convert(1, other); !ok && (clash.Text == "" || example.Owner < clash.Owner) {
			clash = example
		}
	}
	if clash.Text == "" {
		return nil
	}
	return errValue(owner, a, c, fmt.Sprintf("is in a unit that cannot be compared with that of %s on line %d",
		textio.Quote(clash.Text), clash.Line))
}

var errNoNumber = errors.New("is not a number")

// value returns a cell's number. Its error ends a sentence about the cell.
func (col *column) value(text string) (float64, error) {
	number, unit := col.reader.Split(text)
	value, ok := textio.ParseFloat(number)
	if col.mark == ',' || col.mark != 0 && !ok {
		value, ok = textio.ParseNumber(number, col.mark)
	}
	switch {
	case !ok:
		return 0, errNoNumber
	case !col.hasUnits || value == 0:
		return value, nil
	case unit.Name == "" && col.plain.Name == "":
		return 0, fmt.Errorf("has no unit, though others are in %s: write it in the cell, or in brackets in the header",
			textio.Printable(col.unit.Name))
	}
	value, ok = cmp.Or(unit, col.plain).Convert(value, col.unit)
	if !ok {
		return 0, fmt.Errorf("is in a unit that cannot be compared with %s", textio.Printable(col.unit.Name))
	}
	return value, nil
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
	col, err := d.surveyColumn(s, a, describe)
	if err != nil {
		return nil, err
	}
	if ofEdge {
		d.EdgeUnit = col.unit.Name
	} else {
		d.WeightUnit = col.unit.Name
	}
	weights := Ones(count)
	for _, c := range a.Cells {
		w, err := col.value(c.Text)
		if errors.Is(err, errNoNumber) {
			return nil, ErrNotAWeight(describe(c.Owner), a.name, c, r, s.Delimiter != 0)
		} else if err != nil {
			return nil, errValue(describe(c.Owner), a, c, err.Error())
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
func ErrNotAWeight(owner, attribute string, c Cell, r Role, inTable bool) error {
	advice := diag.Newf("%s chooses another attribute, or none", r.option)
	if quantity.Is(c.Text) && inTable {
		advice = diag.Newf("%s sets the decimal mark", diag.WithDecimal)
	}
	return diag.Errorf(int(c.Line), "%s has %s %s, which is not a number (%s)",
		owner, textio.Printable(attribute), textio.Quote(c.Text), advice)
}

// AmountsOf returns each owner's number, which is 0 where there is none, and their unit.
func (d *Draft) AmountsOf(s *Attributes, a *Attribute, owners int, describe func(int32) string) (
	amounts []float64, unit string, err error,
) {
	col, err := d.surveyColumn(s, a, describe)
	if err != nil {
		return nil, "", err
	}
	amounts = make([]float64, owners)
	for _, c := range a.Cells {
		amount, err := col.value(c.Text)
		if errors.Is(err, errNoNumber) || !flat.IsAmount(amount) {
			err = errors.New("is not a finite number of at least 0")
		}
		if err != nil {
			return nil, "", errValue(describe(c.Owner), a, c, err.Error())
		}
		amounts[c.Owner] = amount
	}
	return amounts, col.unit.Name, nil
}
