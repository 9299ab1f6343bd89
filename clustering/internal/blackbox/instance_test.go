package blackbox_test

import (
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/symsub/symsub/clustering/internal/blackbox"
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

const elements = 1000

// slow is a complete graph's cut that takes time, and sees how it is called.
type slow struct {
	concurrent      bool
	calls, busy     atomic.Int64
	calledInCompany atomic.Bool
}

func completeCut(s settheory.Set) float64 { return float64(s.Len() * (elements - s.Len())) }

func (*slow) Len() int               { return elements }
func (f *slow) ConcurrentSafe() bool { return f.concurrent }

func (f *slow) Eval(s settheory.Set) float64 {
	f.wait()
	return completeCut(s)
}

func (f *slow) wait() {
	if f.calls.Add(1); f.busy.Add(1) > 1 {
		f.calledInCompany.Store(true)
	}
	time.Sleep(20 * time.Millisecond)
	f.busy.Add(-1)
}

// remote takes as long for a batch as for one set.
type remote struct{ slow }

func (f *remote) EvalBatch(sets []settheory.Set, values []float64) {
	f.wait()
	for i, s := range sets {
		values[i] = completeCut(s)
	}
}

func instanceOf(t *testing.T, f submodular.Function) *blackbox.Instance {
	t.Helper()
	in, err := blackbox.New(t.Context(), &model.Problem{Boundary: f, Weight: make([]float64, elements), Scale: 1}, nil, 4)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func TestOnlyAConcurrentFunctionIsShared(t *testing.T) {
	for _, concurrent := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			f := &slow{concurrent: concurrent}
			if in := instanceOf(t, f); f.calledInCompany.Load() != concurrent || in.Single[elements-1] != elements-1 {
				t.Errorf("concurrent is %v, but called in company is %v", concurrent, f.calledInCompany.Load())
			}
		})
	}
}

func TestBatchesGrowToOutweighLatency(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := &remote{}
		if instanceOf(t, f); f.calls.Load() > 10 {
			t.Errorf("%d sets took %d round trips", elements, f.calls.Load())
		}
	})
}

func TestNoSetIsEvaluatedTwice(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := &slow{}
		in := instanceOf(t, f)
		before := f.calls.Load()
		first, _ := in.Values(t.Context(), []int32{1, 2, 3}, []int32{7})
		again, _ := in.Unions(t.Context(), []int32{3}, [][]int32{{2}, {1}}, [][2]int{{0, 1}})
		if calls := f.calls.Load() - before; calls != 1 || first[0] != 3*(elements-3) || again[0] != first[0] {
			t.Errorf("got %v and %v in %d calls", first, again, calls)
		}
	})
}
