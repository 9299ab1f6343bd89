package report

import (
	"cmp"
	"slices"
	"time"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/report/layout"
	"github.com/symsub/symsub/settheory"
)

// telescope splits the cut of any cost f among pairs of clusters, by the chain rule.
//
// Let P(i) be the union of the clusters before i. The gain of cluster j against P(i) falls
// as i rises to j, and half of what it falls from i to i+1 passes between i and j. These
// halves are never negative, they add up to the cut, and in a graph each is the weight of
// the edges between the two. Most are zero, so halving finds the others in few calls.
type telescope struct {
	Clustering
	order []int
	// prefix holds f(P(i)), for the clusters in order.
	prefix []float64
	set    settheory.Set
}

// stretch says that the gain of the cluster at j falls from high against P(from) to low against P(to).
type stretch struct {
	j, from, to int
	high, low   float64
}

func (s stretch) fall() float64 { return s.high - s.low }

// addShared finds what passes between the clusters that are drawn, the heaviest first.
// A cost that fails leaves the picture without lines.
func (x *crossings) addShared(c Clustering) {
	const leastCalls, callsPerCluster, longest, rounding = 300, 24, 10 * time.Second, 1e-9
	end := cmp.Or(c.DrawBy, time.Now().Add(longest))
	ch := telescope{Clustering: c, order: slices.DeleteFunc(c.fullest(maxDrawnClusters), c.isEmpty), set: settheory.NewSet(c.Len)}
	for i := range len(ch.order) + 1 {
		ch.prefix = append(ch.prefix, ch.value(ch.order[:i], nil))
		if !capability.Finite(ch.prefix[i]) || time.Now().After(end) {
			x.unfinished = true
			return
		}
	}
	// open is in increasing order of fall.
	var open []stretch
	add := func(s stretch) {
		switch {
		case s.fall() <= rounding*c.Cut:
		case s.to == s.from+1:
			x.between[layout.Link{From: ch.order[s.from], To: ch.order[s.j]}] = s.fall() / 2
		default:
			at, _ := slices.BinarySearchFunc(open, s, func(a, b stretch) int { return cmp.Compare(a.fall(), b.fall()) })
			open = slices.Insert(open, at, s)
		}
	}
	for j := 1; j < len(ch.order); j++ {
		add(stretch{j, 0, j, c.Clusters[ch.order[j]].Boundary - ch.prefix[0], ch.prefix[j+1] - ch.prefix[j]})
	}
	for calls := leastCalls + callsPerCluster*len(ch.order); len(open) > 0 && calls > 0 && time.Now().Before(end); calls-- {
		s := open[len(open)-1]
		open = open[:len(open)-1]
		middle := (s.from + s.to) / 2
		gain := ch.value(ch.order[:middle], c.Clusters[ch.order[s.j]].Members) - ch.prefix[middle]
		if !capability.Finite(gain) {
			clear(x.between)
			x.unfinished = true
			return
		}
		add(stretch{s.j, s.from, middle, s.high, gain})
		add(stretch{s.j, middle, s.to, gain, s.low})
	}
	x.unfinished = len(open) > 0 || len(ch.order) < len(c.occupied())
}

// value returns the cost of some clusters together with further members.
func (ch telescope) value(clusters, further []int) float64 {
	ch.set.Clear()
	for _, i := range clusters {
		for _, v := range ch.Clusters[i].Members {
			ch.set.Add(v)
		}
	}
	for _, v := range further {
		ch.set.Add(v)
	}
	return ch.Cost.Eval(ch.set)
}
