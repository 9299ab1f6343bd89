package report

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/symsub/symsub/internal/report/saved"
)

// mostKept tries every way for the clusters from i on to continue labels that are not taken.
func mostKept(overlap [][]int, i int, taken uint) (most int) {
	if i == len(overlap) {
		return 0
	}
	most = mostKept(overlap, i+1, taken)
	for label, kept := range overlap[i] {
		if kept > 0 && taken>>label&1 == 0 {
			most = max(most, kept+mostKept(overlap, i+1, taken|1<<label))
		}
	}
	return most
}

func TestContinuationsLeaveTheFewestMoves(t *testing.T) {
	const k = 5
	rapid.Check(t, func(t *rapid.T) {
		start := rapid.SliceOfN(rapid.IntRange(saved.Unlisted, k), 20, 60).Draw(t, "start")
		labels := rapid.SliceOfN(rapid.IntRange(0, k-1), len(start), len(start)).Draw(t, "labels")
		overlap := make([][]int, k)
		for i := range overlap {
			overlap[i] = make([]int, k+1)
		}
		for v, before := range start {
			if before != saved.Unlisted {
				overlap[labels[v]][before]++
			}
		}
		continues, taken := Continuations(start, labels, k), map[int]bool{}
		for _, label := range continues {
			if taken[label] && label != saved.Unlisted {
				t.Fatalf("%d is continued twice in %v", label, continues)
			}
			taken[label] = true
		}
		change := NewChange(saved.Clustering{Labels: start}, labels, continues)
		if kept, most := len(start)-len(change.added)-len(change.moved), mostKept(overlap, 0, 0); kept != most {
			t.Fatalf("%v keeps %d vertices, where %d can stay", continues, kept, most)
		}
	})
}
