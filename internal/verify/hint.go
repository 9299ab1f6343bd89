package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/settheory"
)

// checkNeighbors fails only on the form of the hint, as any elements will do. It warns of one that is of no use.
func (s *Subject) checkNeighbors() error {
	hint := capability.Neighbors(s.f)
	if hint == nil {
		return ErrNotOffered
	}
	named := make([][]int, s.f.Len())
	for i, neighbors := range hint {
		if s.outside(i) {
			return fmt.Errorf("the hint names element %d, but there are %d elements", i, s.f.Len())
		}
		for _, j := range neighbors {
			if s.outside(j) {
				return fmt.Errorf("element %d has the neighbour %d, but there are %d elements", i, j, s.f.Len())
			}
			named[i], named[j] = append(named[i], j), append(named[j], i)
		}
	}
	for range capability.Neighbors(s.f) {
		break // A sequence that ignores this panics.
	}
	s.warning = s.judgeHint(named)
	return nil
}

// judgeHint compares the named neighbours of some elements with as many others taken at
// random, by how much of the fall in the element's gain they account for.
func (s *Subject) judgeHint(named [][]int) (warning string) {
	const samplesPerElement, fewestJudged = 20, 6
	n := s.f.Len()
	var byHint, byChance, judged float64
	for _, i := range s.Elements(s.Samples / samplesPerElement) {
		neighbours, others := settheory.NewSet(n, named[i]...), settheory.NewSet(n, i).Complement()
		neighbours = neighbours.Intersection(others)
		if neighbours.IsEmpty() {
			continue
		}
		high, low := s.gain(i, settheory.NewSet(n)), s.gain(i, others)
		if high-low <= s.SlackAt(law.Magnitude(high, low)) {
			continue
		}
		// Elements may tell when they come first, or only when they come last.
		share := func(some settheory.Set) float64 {
			return math.Max(high-s.gain(i, some), s.gain(i, others.Difference(some))-low) / (high - low)
		}
		strangers := slices.Clip(s.Shuffled(others)[:neighbours.Len()])
		byHint += share(neighbours)
		byChance += share(settheory.NewSet(n, strangers...))
		judged++
	}
	const useful, lead, noise = 0.5, 1.5, 0.05
	if judged < fewestJudged || byHint >= useful*judged || byHint > lead*byChance+noise*judged {
		return ""
	}
	return fmt.Sprintf("the named neighbours hardly interact: they account for %.0f%% of the change in an element's gain, "+
		"and as many elements at random for %.0f%%. They may come from an old numbering, and will mislead a search",
		100*byHint/judged, 100*byChance/judged)
}

// gain returns what element i adds to a set that lacks it.
func (s *Subject) gain(i int, set settheory.Set) float64 {
	with := set.Clone()
	with.Add(i)
	return s.Value(with) - s.Value(set)
}
