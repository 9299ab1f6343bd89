package parts

import (
	"context"

	"github.com/symsub/symsub/internal/flat"
)

// A search pays for a net with the square of its pins. Where the large terms would cost too much
// as nets, each is spread evenly over its pairs of pins, and an element keeps only its heaviest
// pairs. Those are the elements that it shares most terms with, which is what decides its cluster.

// clique is a term as edges of one weight between all its pins.
type clique struct {
	pins   []int
	weight float64
}

// cliqueOf returns the clique that has a function of a count's value on an even split.
func cliqueOf(pins []int, byCount []float64) clique {
	half := len(pins) / 2
	return clique{pins, byCount[half] / float64(half*(len(pins)-half))}
}

// affordsNets reports whether the terms of the cliques, as nets, would not slow a search by much.
func (p *Parts) affordsNets(cliques []clique) bool {
	const always, perLinkEnd = 1 << 20, 32
	pairs := 0
	for _, c := range cliques {
		pairs += len(c.pins) * len(c.pins)
	}
	return pairs <= always+perLinkEnd*(p.f.Len()+len(p.Known.Adj)+len(p.Known.NetPins))
}

// knownWithHeaviestPairs returns Known with the edges that each element keeps of the
// cliques, scaled up to carry the weight of all its pairs.
func (p *Parts) knownWithHeaviestPairs(ctx context.Context, cliques []clique) (*flat.Network, error) {
	b, n := newBuilder(), p.f.Len()
	const kept = 8
	cliquesAt := make([][]int32, n)
	for c, clique := range cliques {
		for _, v := range clique.pins {
			cliquesAt[v] = append(cliquesAt[v], int32(c))
		}
	}
	shared := make([]float64, n)
	var partners []int32
	var heaviest flat.Queue
	for v, own := range cliquesAt {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		partners, heaviest = partners[:0], heaviest[:0]
		for _, c := range own {
			for _, u := range cliques[c].pins {
				if shared[u] == 0 && cliques[c].weight > 0 {
					partners = append(partners, int32(u))
				}
				shared[u] += cliques[c].weight
			}
		}
		total := 0.0
		for _, u := range partners {
			weight := shared[u] * jitter(int32(v), u)
			shared[u] = 0
			if int(u) == v {
				continue
			}
			total += weight
			if len(heaviest) < kept || weight > heaviest[0].Key {
				heaviest.Push(weight, u)
			}
			if len(heaviest) > kept {
				heaviest.Pop()
			}
		}
		keptTotal := 0.0
		for _, pair := range heaviest {
			keptTotal += pair.Key
		}
		for _, pair := range heaviest {
			// Both ends add edges, so each adds half.
			b.addPlain(pair.Key*total/keptTotal/2, int32(v), pair.Vertex)
		}
	}
	return p.knownWith(b)
}

// jitter is a factor just above 1 that breaks ties between pairs, so that not all elements keep the same partners.
func jitter(v, u int32) float64 {
	mixed := (uint64(v)<<32 | uint64(u)) * 0x9e3779b97f4a7c15
	mixed = (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	return 1 + 0.01*float64(mixed>>40)/(1<<24)
}
