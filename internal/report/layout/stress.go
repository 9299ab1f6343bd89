package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// Stress places vertices so that distances on the page follow those in the
// graph, with links about 1 long, by stochastic gradient descent on distances to
// a sample of pivots. Components lie side by side. Time is linear in the graph.
func Stress(n int, links []Link, deadline time.Time) []Point {
	s := stress{neighbours: neighbourLists(n, links), at: make([]Point, n), hops: make([]int32, n), seen: make([]bool, n), random: newRandom()}
	var components [][]int
	var frames []Rect
	placed, area, left := make([]bool, n), 0.0, n
	for v := range n {
		if placed[v] {
			continue
		}
		members := s.reach(v, placed)
		size := s.place(members, partWay(deadline, float64(len(members))/float64(left)))
		left -= len(members)
		components, frames = append(components, members), append(frames, Rect{Size: size})
		area += (size.X + 1) * (size.Y + 1)
	}
	order, width := make([]int, len(frames)), 1.3*math.Sqrt(area)
	for i := range order {
		order[i], width = i, max(width, frames[i].Size.X)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(frames[b].Size.Y, frames[a].Size.Y) })
	shelve(frames, order, width, 1)
	for i, members := range components {
		for _, v := range members {
			s.at[v] = s.at[v].Add(frames[i].Corner)
		}
	}
	return s.at
}

type stress struct {
	neighbours [][]int
	at         []Point
	hops       []int32
	// seen is all false between searches from pivots.
	seen   []bool
	random *rand.Rand
}

// spring pulls a vertex toward a distance from another, which stays where it is.
type spring struct {
	moved, anchor    int32
	length, strength float32
}

// reach returns the unseen vertices connected to start, nearest first, and sets their hops from it.
func (s *stress) reach(start int, seen []bool) []int {
	queue := []int{start}
	seen[start], s.hops[start] = true, 0
	for i := 0; i < len(queue); i++ {
		for _, u := range s.neighbours[queue[i]] {
			if !seen[u] {
				seen[u], s.hops[u] = true, s.hops[queue[i]]+1
				queue = append(queue, u)
			}
		}
	}
	return queue
}

// place lays out one component with its corner at the origin, and returns its extent.
func (s *stress) place(members []int, deadline time.Time) Point {
	if len(members) == 1 {
		return Point{}
	}
	springs := s.springs(members, partWay(deadline, 0.15))
	s.random.Shuffle(len(springs), func(i, j int) { springs[i], springs[j] = springs[j], springs[i] })
	longest := 1.0
	for _, sp := range springs {
		longest = max(longest, float64(sp.length))
	}
	for _, v := range members {
		s.at[v] = Point{s.random.Float64(), s.random.Float64()}
	}
	const epochs, lastStep = 40, 0.02
	firstStep := longest * longest
	for progress := range pace(epochs, deadline) {
		step := firstStep * math.Pow(lastStep/firstStep, progress)
		start := s.random.IntN(len(springs))
		s.relax(springs[start:], step)
		s.relax(springs[:start], step)
	}
	return s.straighten(members)
}

func (s *stress) relax(springs []spring, step float64) {
	for _, sp := range springs {
		offset := s.at[sp.moved].Sub(s.at[sp.anchor])
		distance := max(offset.Length(), 1e-9)
		pull := min(1, step*float64(sp.strength)) * (distance - float64(sp.length)) / (2 * distance)
		s.at[sp.moved] = s.at[sp.moved].Sub(offset.Scale(pull))
	}
}

// springs ties each vertex to its neighbours and to pivots that are spread far apart.
// A pivot stands for the vertices near it, so it pulls harder from further away.
func (s *stress) springs(members []int, deadline time.Time) []spring {
	const maxPivots = 120
	pivots := min(len(members), maxPivots)
	represents := float32(len(members)) / float32(pivots)
	springs := make([]spring, 0, (pivots+4)*len(members))
	for _, v := range members {
		for _, u := range s.neighbours[v] {
			springs = append(springs, spring{int32(v), int32(u), 1, 1})
		}
	}
	nearest := slices.Repeat([]int32{math.MaxInt32}, len(members))
	pivot := members[len(members)-1]
	for range pace(pivots, deadline) {
		s.reach(pivot, s.seen)
		for i, v := range members {
			s.seen[v], nearest[i] = false, min(nearest[i], s.hops[v])
			if d := float32(s.hops[v]); d > 1 {
				springs = append(springs, spring{int32(v), int32(pivot), d, min(represents, d*d/4) / (d * d)})
			}
		}
		pivot = members[slices.Index(nearest, slices.Max(nearest))]
	}
	return springs
}

// straighten turns a component so that its long axis is level and its first vertex
// is on the left, moves it to the origin and returns its extent.
func (s *stress) straighten(members []int) Point {
	mean := Mean(s.at, members)
	var xx, xy, yy float64
	for _, v := range members {
		p := s.at[v].Sub(mean)
		xx, xy, yy = xx+p.X*p.X, xy+p.X*p.Y, yy+p.Y*p.Y
	}
	sin, cos := math.Sincos(math.Atan2(2*xy, xx-yy) / 2)
	if first := s.at[members[0]].Sub(mean); first.X*cos+first.Y*sin > 0 {
		sin, cos = -sin, -cos
	}
	turned := make([]Point, len(members))
	for i, v := range members {
		turned[i] = Point{s.at[v].X*cos + s.at[v].Y*sin, s.at[v].Y*cos - s.at[v].X*sin}
	}
	frame := Bounds(turned)
	for i, v := range members {
		s.at[v] = turned[i].Sub(frame.Corner)
	}
	return frame.Size
}

// Separate moves points apart until no two are nearer than distance, or nearly so.
// Time is quadratic in their number.
func Separate(points []Point, distance float64) {
	const maxRounds = 200
	for range maxRounds {
		crowded := false
		for i := range points {
			for j := range i {
				offset := points[i].Sub(points[j])
				length := offset.Length()
				if length >= distance {
					continue
				}
				if length == 0 {
					offset.Y, offset.X = math.Sincos(float64(i))
				} else {
					offset = offset.Scale(1 / length)
				}
				push := offset.Scale((1.02*distance - length) / 2)
				points[i], points[j], crowded = points[i].Add(push), points[j].Sub(push), true
			}
		}
		if !crowded {
			return
		}
	}
}
