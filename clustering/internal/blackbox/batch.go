package blackbox

import (
	"context"
	"time"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

const (
	// longestBatch bounds the sets held at once.
	longestBatch = 256
	// worthSharing is the least work that repays starting goroutines.
	worthSharing = 100 * time.Microsecond
	// longestWait is how long one batch should delay a cancellation.
	longestWait = 10 * time.Millisecond
)

// batcher calls the function in the way that suits it. The clock decides only
// how calls are grouped, never which are made.
type batcher struct {
	f       submodular.Function
	threads int
	sets    []settheory.Set
	// perCall is the time that a call took in the last batch, or 0 before the first.
	perCall time.Duration
	// quickest is the least time that any batch took, which is mostly latency.
	quickest time.Duration
}

func newBatcher(f submodular.Function, threads int) batcher {
	if !capability.ConcurrentSafe(f) {
		threads = 1
	}
	return batcher{f: f, threads: max(threads, 1)}
}

// evaluate sets values[i] to the value of the set that fill(i, ·) builds. After a
// value that is not finite, it may leave the later ones unset.
func (b *batcher) evaluate(ctx context.Context, values []float64, fill func(i int, s settheory.Set)) error {
	for done := 0; done < len(values); {
		if err := ctx.Err(); err != nil {
			return err
		}
		part := values[done:min(done+b.length(), len(values))]
		for i := range part {
			if i == len(b.sets) {
				b.sets = append(b.sets, settheory.NewSet(b.f.Len()))
			}
			b.sets[i].Clear()
			fill(done+i, b.sets[i])
		}
		b.run(part)
		for _, value := range part {
			if !capability.Finite(value) {
				return nil
			}
		}
		done += len(part)
	}
	return nil
}

// length returns how many sets to send at once: enough to outweigh the latency,
// and otherwise few enough to notice a cancellation soon.
func (b *batcher) length() int {
	if b.perCall == 0 {
		return b.threads
	}
	return max(b.threads, int(min(longestBatch, max(longestWait, 4*b.quickest)/b.perCall)))
}

func (b *batcher) run(values []float64) {
	began, count := time.Now(), len(values)
	workers := min(b.threads, count)
	if b.perCall*time.Duration(count) < worthSharing {
		workers = 1
	}
	var own time.Duration
	capability.InParallel(workers, func(w int) {
		from, to := w*count/workers, (w+1)*count/workers
		capability.EvalBatch(b.f, b.sets[from:to], values[from:to])
		if w == 0 {
			own = time.Since(began)
		}
	})
	b.perCall = max(1, own/time.Duration(count/workers))
	if b.quickest == 0 || own < b.quickest {
		b.quickest = own
	}
}
