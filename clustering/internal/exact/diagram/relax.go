package diagram

import "github.com/symsub/symsub/clustering/internal/lp"

// mostRounds is a variable so that tests can leave the whole gap to the search.
var mostRounds = 300

// relax looks for good prizes, by column generation on the covering program.
func (s *solver) relax() {
	trimmedAt := s.assess(-1)
	// The program counts in shares of the known cut. Leaving a row uncovered costs more than that.
	whole, tallied := float64(s.costOf(s.known)), s.sizes
	program := lp.NewCover(len(s.layers), 2)
	program.AddTally(float64(tallied.count))
	for step := range s.layers {
		program.AddRow(int32(step))
	}
	// Prices are taken between the best so far and the program's duals, which swing widely.
	toward := 0.0
	for round := 0; s.proved < s.known && round < mostRounds && program.Solve(s.meter); round++ {
		duals, perCount := program.Duals(), max(0, program.TallyDual())
		value := perCount * float64(tallied.count)
		for _, dual := range duals {
			value += max(0, dual)
		}
		if value*whole-s.best.earned < 0.01*float64(s.costOf(1)) {
			return
		}
		toward = min(toward, 1, 3/value)
		for step, dual := range duals {
			s.prize[step] = int32((1-toward)*float64(s.best.prize[step]) + toward*whole*max(0, dual))
		}
		if s.prizes() > prizeRange {
			break
		}
		closing := negated(s.table(bonus{
			(1 - toward) * s.best.bonus.perSize,
			(1-toward)*s.best.bonus.perRest + toward*whole*perCount/float64(tallied.rest),
		}, s.capacity))
		if round > 0 {
			// Trimming pays once a good part of the gap has closed.
			worthTrimming := trimmedAt + (s.costOf(s.known-1)-trimmedAt)/8
			if cost := s.assess(worthTrimming); cost > worthTrimming {
				trimmedAt = cost
			}
		}
		if program.Columns() > 6*program.Rows() {
			program.Trim(3 * program.Rows())
		}
		switch {
		case s.addColumns(program, closing, tallied.rest) > 0:
			toward = max(0.2, 0.8*toward)
		case toward == 1:
			return
		default:
			toward = 2*toward + 0.1
		}
	}
}

// addColumns adds the best cluster from each layer if it improves the program, and returns how many did.
func (s *solver) addColumns(program *lp.Cover, closing []int32, rest int) (added int) {
	s.backward(closing)
	s.meter.Spend(s.steps() + 10*len(s.layers)*len(s.layers))
	for i, layer := range s.layers {
		if s.after[layer[0].base] >= remote {
			continue
		}
		steps, boundary, size := s.cheapest(i, closing)
		column := &lp.Column{
			Members: steps, Cost: float64(boundary) / float64(2*s.known), Tally: min(1, float64(size)/float64(rest)),
		}
		reduced := column.Cost - column.Tally*program.TallyDual()
		for _, step := range steps {
			reduced -= program.Duals()[step]
		}
		if reduced < -1e-7 {
			program.AddColumn(column)
			added++
		}
	}
	return added
}

func negated(values []int32) []int32 {
	result := make([]int32, len(values))
	for i, value := range values {
		result[i] = -value
	}
	return result
}
