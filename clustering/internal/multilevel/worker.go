package multilevel

import (
	"context"
	"math"
	"math/bits"
)

// worker is the private state of one task: its random numbers and the work that
// it has done. Effort is counted rather than timed, so that answers repeat.
type worker struct {
	ctx   context.Context
	state uint64
	// work is in units of about two nanoseconds.
	work int64
	// essential marks a task whose answer is wanted even if time runs out.
	essential bool
	// threads is how many the task may use itself, when it runs alone.
	threads int
	// room is the task's part of the work that its search has left.
	room int64
	// strictness is what the task charges for a backward arc, in mean crossings. It is drawn on need.
	strictness float64
}

func newWorker(ctx context.Context, seed uint64) *worker {
	w := &worker{ctx: ctx, state: seed, threads: 1}
	w.state = w.random()
	return w
}

func (w *worker) stopped() bool { return w.ctx.Err() != nil }

// abandoned reports that the task should return at once.
func (w *worker) abandoned() bool { return !w.essential && w.stopped() }

// random is the wyrand generator, which inlines into the annealing loop where
// math/rand's interface call does not.
func (w *worker) random() uint64 {
	w.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(w.state, w.state^0xe7037ed1a0b428db)
	return high ^ low
}

func (w *worker) below(n int) int { return int((w.random() >> 32) * uint64(n) >> 32) }

func (w *worker) uniform() float64 { return float64(w.random()>>11) / (1 << 53) }

func (w *worker) chance(p float64) bool { return w.uniform() < p }

func (w *worker) between(low, high float64) float64 { return low + (high-low)*w.uniform() }

func (w *worker) logBetween(low, high float64) float64 { return low * math.Pow(high/low, w.uniform()) }

func (w *worker) shuffle(items []int32) {
	for i := len(items) - 1; i > 0; i-- {
		j := w.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

// exponentialQuantiles samples the exponential distribution without a logarithm.
var exponentialQuantiles = func() (table [1024]float32) {
	for i := range table {
		table[i] = float32(-math.Log((float64(i) + 0.5) / float64(len(table))))
	}
	return table
}()

func (w *worker) exponential() float64 { return float64(exponentialQuantiles[w.random()%1024]) }
