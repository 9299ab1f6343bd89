package relax_test

import (
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/placement/internal/relax"
)

func TestRoundUpStopsAtTheFirstLoadThatSomeHostCanHave(t *testing.T) {
	hosts := []model.Host{{Budget: 4}, {Budget: 10}}
	for load, want := range map[float64]float64{0.21: 0.25, 0.25: 0.25, 0.26: 0.3, 0.3: 0.3, 1: 1} {
		if got := relax.RoundUp(hosts, load); got != want {
			t.Errorf("RoundUp(%v) = %v, want %v", load, got, want)
		}
	}
}
