package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/textio"
)

// measured is a flag that takes a finite number, not negative, with or without a unit.
type measured struct {
	number amount
	unit   quantity.Unit
}

func (m *measured) String() string { return m.number.String() + m.unit.Name }
func (m *measured) Type() string   { return "amount" }

func (m *measured) Set(text string) error {
	number, unit := new(quantity.Reader).Split(text)
	m.unit = unit
	if unit.IsMultiplier() {
		m.unit = unit.Base()
	}
	if err := m.number.Set(number); err != nil {
		return err
	}
	value, _ := unit.Convert(float64(m.number), m.unit)
	return m.number.Set(strconv.FormatFloat(value, 'g', -1, 64))
}

// in returns the value in the unit of what it limits, such as "the vertex weights". A plain number is in that unit.
func (m *measured) in(unit, limited, flag string) (float64, error) {
	if m.unit.Name == "" {
		return float64(m.number), nil
	}
	to := quantity.Named(unit)
	if unit == "" && (m.unit.IsMultiplier() || m.unit.Base().IsCount()) {
		to = m.unit.Base()
	}
	value, ok := m.unit.Convert(float64(m.number), to)
	switch {
	case ok && !math.IsInf(value, 0):
		return value, nil
	case unit == "":
		return 0, fmt.Errorf("%s is in %s, but %s have no unit: give a plain number, "+
			`or put their unit in the header, as in "weight (%[2]s)"`, flag, m.unit.Name, limited)
	}
	return 0, errIncomparable(flag, m.unit.Name, limited, unit)
}

func errIncomparable(one, oneUnit, other, otherUnit string) error {
	return fmt.Errorf("the units cannot be compared: %s in %s, and %s in %s",
		one, describeUnit(oneUnit), other, describeUnit(otherUnit))
}

func describeUnit(name string) string {
	switch unit := quantity.Named(name); {
	case name == "count":
		return `cores or things, where "m" is a thousandth`
	case name == "1":
		return "multiples such as k, M and G"
	case !unit.IsKnown():
		return textio.Quote(name)
	}
	return name
}

// amountsIn is the amounts of one side of a limit: what the vertices take, or what the hosts have.
type amountsIn struct {
	// title names them in a message.
	title, unit string
	values      []float64
	// cellUnits holds the units that stand in the cells or the flag, and not in a header.
	cellUnits map[string]bool
}

func amountsOf(title string, column graphio.Attribute) amountsIn {
	side := amountsIn{title: title, unit: column.Unit, values: column.Amounts, cellUnits: map[string]bool{}}
	var reader quantity.Reader
	for _, text := range column.Text {
		if _, unit := reader.Split(text); unit.Name != "" {
			side.cellUnits[unit.Name] = true
		}
	}
	return side
}

// reconcile returns the limits in the unit of the demands. It notes what it converts or assumes.
func (r *run) reconcile(demands, limits amountsIn) ([]float64, error) {
	from, to := quantity.Named(limits.unit), quantity.Named(demands.unit)
	if from.Name == "" || to.Name == "" {
		return r.assumeUnit(demands, limits)
	}
	converted, ok := convertAll(limits.values, from, to)
	factor, _ := from.Convert(1, to)
	switch {
	case !ok && !from.IsKnown() && !to.IsKnown() && len(demands.cellUnits)+len(limits.cellUnits) == 0:
		r.note(fmt.Sprintf("took %s of %s and %s of %s for the same unit",
			describeUnit(from.Name), limits.title, describeUnit(to.Name), demands.title))
		return limits.values, nil
	// 512m beside 16G is the JVM's megabytes, and not thousandths.
	case !ok || from.IsMultiplier() != to.IsMultiplier() && (from.IsCount() || to.IsCount()) &&
		!isPlausible(demands.values, converted):
		return nil, errIncomparable(demands.title, demands.unit, limits.title, limits.unit)
	case factor != 1 && !from.IsMultiplier() && !to.IsCount():
		if factor < 1 {
			from, to = to, from
			factor, _ = from.Convert(1, to)
		}
		r.note(fmt.Sprintf("converted %s to the unit of %s, at %s %s = 1 %s",
			limits.title, demands.title, report.Precise(factor), to.Name, from.Name))
	}
	return converted, nil
}

// assumeUnit is for plain numbers on one side or both. They are in the unit of the other side's header. Beside
// units in cells, they may be in that unit or, as Kubernetes has it, in bytes: only one reading may make sense.
func (r *run) assumeUnit(demands, limits amountsIn) ([]float64, error) {
	plain, other := demands, limits
	if limits.unit == "" {
		plain, other = limits, demands
	}
	unit := quantity.Named(other.unit)
	if other.unit == "" || unit.IsCount() {
		return limits.values, nil
	}
	readings := []quantity.Unit{unit.Base()}
	if len(other.cellUnits) <= 1 {
		readings = slices.Insert(readings, 0, unit)
	}
	for _, reading := range readings {
		from, to := unit, reading
		if limits.unit == "" {
			from, to = reading, unit
		}
		converted, _ := convertAll(limits.values, from, to)
		if len(other.cellUnits) > 0 && !isPlausible(demands.values, converted) {
			continue
		}
		if !unit.IsMultiplier() {
			r.note(fmt.Sprintf("took %s, with no unit, to be in %s", plain.title, describeUnit(reading.Name)))
		}
		return converted, nil
	}
	return nil, fmt.Errorf("there is no unit for %s, to compare with %s in %s: "+
		`write it after each number, or in brackets in the header, as in "memory (GiB)"`,
		plain.title, other.title, describeUnit(other.unit))
}

// isPlausible reports whether the limits could hold the largest demand, and are not far beyond all of them.
// A mistaken unit is off by a thousand or more.
func isPlausible(demands, limits []float64) bool {
	const far = 100
	if len(demands) == 0 || len(limits) == 0 || floats.Max(demands) == 0 {
		return true
	}
	return floats.Max(demands) <= floats.Max(limits) && floats.Max(limits) <= far*floats.Sum(demands)
}

func convertAll(values []float64, from, to quantity.Unit) (converted []float64, ok bool) {
	_, ok = from.Convert(1, to)
	for _, value := range values {
		value, _ = from.Convert(value, to)
		converted = append(converted, value)
	}
	return converted, ok
}

// noteEdgeUnit warns that edges and vertices are added up as they are, though their units convert.
func (j *job) noteEdgeUnit(in instance) {
	factor, ok := quantity.Named(in.edgeUnit).Convert(1, quantity.Named(in.weightUnit))
	if ok && factor != 1 && j.constraints.edgeScale == 1 {
		j.note(fmt.Sprintf("edges are in %s and vertices in %s, and are added up as they are "+
			"(--edge-scale %s converts)", in.edgeUnit, in.weightUnit, report.Precise(factor)))
	}
}
