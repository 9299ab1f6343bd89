package criteria

import (
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/tally"
	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/flat"
)

// Reading is what the measures' own Evals say of an answer.
type Reading struct {
	// Limits has the value of each limit's measure. Goal is 0 if there is none.
	Limits []float64
	Goal   float64
	Broken []Breach
}

// Breach is a limit that an answer breaks.
type Breach struct {
	Limit int
	// Part is the one that breaks it the most, or -1 if the answer as a whole does.
	Part int
	// Message says what is wrong, with the limit by name.
	Message string
}

// Read measures labels of the user's elements, which are below parts. name gives a part's name in a message.
func (s *Set) Read(labels []int, parts int, name func(part int) string) (r Reading, err error) {
	if s == nil {
		return r, nil
	}
	for i, limit := range s.elements.Limits {
		value, worst := s.eval(limit, s.Limits[i].Measure, labels, parts)
		r.Limits = append(r.Limits, value)
		if limit.Holds(value) {
			continue
		}
		side, where := "at most", "the answer"
		if limit.Floor {
			side = "at least"
		}
		if worst >= 0 {
			where = name(worst)
		}
		message := fmt.Sprintf("%s breaks %s: it has %.10g, and must have %s %.10g", where, limit.Title, value, side, limit.Bound)
		r.Broken = append(r.Broken, Breach{i, worst, message})
	}
	if s.Goal != nil {
		r.Goal, _ = s.eval(model.Limit{Quantity: s.elements.Goal}, s.Goal, labels, parts)
	}
	return r, s.elements.Err()
}

// eval returns the value of m, and holds its terms or its cursor to that. worst is
// the part that decides a limit on each part, and otherwise -1.
func (s *Set) eval(limit model.Limit, m measure.Measure, labels []int, parts int) (value float64, worst int) {
	value = limit.Eval(m, measure.Partition{Labels: slices.Clone(labels), Parts: parts, UsedOnly: s.UsedOnly})
	if limit.Arcs != nil {
		limit.ConfirmOrder(labels, parts, value)
	}
	if limit.Function == nil || len(labels) == 0 {
		return value, -1
	}
	own := limit.Function.Follow(flat.Convert[int32](labels), tally.Frame{Parts: parts, UsedOnly: s.UsedOnly}, new(int64))
	claimed, scale := own.Fold(limit.Fold), limit.Function.Magnitude()
	if math.Abs(claimed) < tally.Huge/2 || !math.IsInf(value, 0) {
		limit.Confirm("function, by its terms or its cursor,", claimed, value, scale)
	}
	for part, amount := range own.Values {
		if limit.EachPart() && amount == claimed && own.Counts(own.Members[part]) {
			return value, part
		}
	}
	return value, -1
}
