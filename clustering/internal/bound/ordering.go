package bound

import (
	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
	"github.com/symsub/symsub/internal/flat"
)

// ordering turns an order of the elements into a bound.
//
// Let d(A, B) = ½(f(A) + f(B) − f(A∪B)), which grows with A and B. Taking the
// clusters in the order of their first elements, the cut telescopes to at least
// the sum of d(earlier clusters, cluster), so each cluster but the first pays
// the attachment d(earlier elements, its first element). A prefix that needs j
// clusters holds j first elements, and the cheapest choice takes the least
// unused attachment each time that one more is needed.
type ordering struct {
	capacity  float64
	weight    float64
	terminals int
	clusters  int
	unused    flat.Queue
	bound     float64
}

func newOrdering(budget float64) *ordering {
	return &ordering{capacity: model.Ceiling(budget) * (1 + margin)}
}

// extend appends an element, given its attachment to those before it.
func (c *ordering) extend(attachment, weight float64, terminal bool) {
	if c.clusters == 0 {
		c.clusters = 1
	} else {
		c.unused.Push(attachment, 0)
	}
	c.weight += weight
	if terminal {
		c.terminals++
	}
	for len(c.unused) > 0 && (c.terminals > c.clusters || c.weight > float64(c.clusters)*c.capacity) {
		c.openCluster()
	}
}

// finish returns the bound. If the order is complete, the sizes of its clusters
// add up to its weight plus twice the scaled cut, which may call for more clusters.
func (c *ordering) finish(complete bool, scale float64) float64 {
	for complete && len(c.unused) > 0 && c.weight+2*scale*c.value() > float64(c.clusters)*c.capacity {
		c.openCluster()
	}
	return c.value()
}

func (c *ordering) value() float64 { return c.bound * (1 - margin) }

func (c *ordering) openCluster() {
	attachment, _ := c.unused.Pop()
	c.bound += attachment
	c.clusters++
}

const stepsPerVertex = 30

// Glance is an allowance for [Chain] that no run notices.
const Glance = 1 << 18

// Chain bounds the cut by a breadth-first ordering, in O(m + n log n). The bound
// is above zero if edges of positive weight connect an instance that must be cut:
// the meter stops it only once it is.
func Chain(meter *work.Meter, in *model.Problem) float64 {
	c := newOrdering(in.Budget)
	c.unused = make(flat.Queue, 0, min(int64(in.Len()), meter.Left()/stepsPerVertex))
	attachment := make([]float64, in.Len())
	queued, netSeen := make([]bool, in.Len()), make([]bool, in.NumNets())
	queue := make([]int32, 0, in.Len())
	attach := func(v int32, amount float64) {
		attachment[v] += amount
		if amount > 0 && !queued[v] {
			queue, queued[v] = append(queue, v), true
		}
	}
	for next, root := 0, int32(0); next < in.Len(); next++ {
		if meter.Spent() && (c.bound > 0 || next%1024 == 1023 && meter.Context().Err() != nil) {
			return UnitOf(in.Network).RoundUp(c.finish(false, in.Scale))
		}
		for ; next == len(queue); root++ {
			if !queued[root] {
				queue, queued[root] = append(queue, root), true
			}
		}
		v := queue[next]
		c.extend(attachment[v], in.Weight[v], in.Terminals[v] > 0)
		neighbours, weights := in.Edges(v)
		meter.Spend(stepsPerVertex + 5*len(neighbours) + 20*len(in.Nets(v)))
		for i, u := range neighbours {
			attach(u, weights[i])
		}
		for _, e := range in.Nets(v) {
			if !netSeen[e] {
				netSeen[e] = true
				for _, u := range in.Pins(e) {
					attach(u, in.NetWeight[e]/2)
				}
			}
		}
	}
	return UnitOf(in.Network).RoundUp(c.finish(true, in.Scale))
}
