package multilevel

import (
	"slices"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/internal/flat"
)

// growHosts completes labels, by growing each host in turn to its share of the weight.
func growHosts(w *worker, in *model.Problem, labels []int32, habit habit) {
	hosting := in.Hosting
	k := len(hosting.Hosts)
	members := make([][]int32, k)
	for v, h := range labels {
		if in.Terminals[v] == model.Sealed {
			labels[v] = int32(k)
		} else if h != model.Nowhere {
			members[h] = append(members[h], int32(v))
		}
	}
	g := newGrower(w, in, labels, drawCaution(w))
	g.habit = habit
	if habit == densestFirst {
		for v := range int32(in.Len()) {
			g.rim.Push(-g.density(v)*w.between(0.8, 1.2), v)
		}
	} else {
		g.rim.Push(1, int32(w.below(in.Len())))
	}
	budget, _ := typical(in)
	even := sum(in.Weight) / (budget * float64(k))
	// A network's core cuts least when it fills its host.
	toBudget := habit == densestFirst && !elastic(in)
	order := flat.Identity(k)
	w.shuffle(order)
	weights := make([]float64, k)
	for _, h := range order {
		weights[h] = g.fillHost(h, members[h], even, toBudget)
	}
	for v, h := range labels {
		if h == model.Nowhere {
			labels[v] = lightestHost(in, int32(v), weights)
			weights[labels[v]] += in.Weight[v]
			w.work += int64(2 * k)
		}
	}
}

// fillHost grows host h from its members until its weight takes the given share of
// its budget or, with toBudget, until its size takes all. It returns the weight.
func (g *grower) fillHost(h int32, members []int32, share float64, toBudget bool) (weight float64) {
	hosting, host := g.in.Hosting, &g.in.Hosting.Hosts[h]
	boundary := 0.0
	for _, v := range members {
		boundary += g.take(v, h)
		weight += g.in.Weight[v]
	}
	// The host gives up once it has turned away many vertices in a row.
	const patience = 20
	for refused := 0; refused < patience; {
		v := g.nextOrCorner()
		if v == model.Nowhere {
			break
		}
		if !hosting.Allows(v, h) {
			refused++
			continue
		}
		halfway := weight + g.in.Weight[v]/2
		if halfway > share*host.Budget && (!toBudget || host.Load(halfway, boundary) > 1) {
			if g.tie[v] == 0 {
				g.rim.Push(0, v)
			}
			break
		}
		boundary += g.take(v, h)
		weight += g.in.Weight[v]
		refused = 0
	}
	g.close()
	return weight
}

// lightestHost returns the host on which v would raise the weight to the least
// share of the budget, of those that allow it if any does.
func lightestHost(in *model.Problem, v int32, weights []float64) (lightest int32) {
	least := infinity
	for h, host := range in.Hosting.Hosts {
		if load := host.Load(weights[h]+in.Weight[v], 0); load < least && in.Hosting.Allows(v, int32(h)) {
			lightest, least = int32(h), load
		}
	}
	return lightest
}

// seedHosts builds a first placement of a coarse instance. Half of them grow
// from the vertices that have one host to go to, or a home.
func seedHosts(w *worker, in *model.Problem, st style) (labels []int32, k int) {
	hosting := in.Hosting
	labels = slices.Repeat([]int32{model.Nowhere}, in.Len())
	if w.chance(0.5) && rootedSeeds.runsOn(in) {
		for v := range int32(in.Len()) {
			labels[v] = rootedHost(hosting, v)
		}
	}
	habit := closestFirst
	if st.shallow {
		habit = nearestFirst
	} else if w.chance(0.5) && hubSeeds.runsOn(in) {
		habit = densestFirst
	}
	growHosts(w, in, labels, habit)
	return labels, max(len(hosting.Hosts), int(slices.Max(labels))+1)
}

// rootedHost returns the only host that allows v, or its dearest home, or Nowhere.
func rootedHost(hosting *model.Hosting, v int32) int32 {
	if hosting.Allowed != nil && hosting.Allowed[v] != nil {
		allowed := slices.DeleteFunc(flat.Identity(len(hosting.Hosts)), func(h int32) bool { return !hosting.Allows(v, h) })
		if len(allowed) == 1 {
			return allowed[0]
		}
	}
	dearest := model.Home{Host: model.Nowhere}
	if hosting.Homes != nil {
		for _, home := range hosting.Homes[v] {
			if home.Cost > dearest.Cost && home.Host != model.Nowhere && hosting.Allows(v, home.Host) {
				dearest = home
			}
		}
	}
	return dearest.Host
}
