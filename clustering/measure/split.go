package measure

import "iter"

// splitSearch finds what a piece falls into without one vertex. It searches from all the
// vertex's neighbours in turn, and ends when one search is left. So it takes a few
// steps where they meet nearby, and otherwise about as long as the smaller fragments do.
type splitSearch struct {
	// vertex is the one that the searches are for, or -1.
	vertex   int32
	searches []fragmentSearch
	// owner is the search that reached a vertex, plus base. Older entries are below base.
	owner []int
	base  int
	// open counts the searches that have neither ended nor been absorbed.
	open int
}

type fragmentSearch struct {
	// done has had its neighbours looked at, and queue[next:] has not.
	done, queue []int32
	next        int
	size        int32
	// leader is the search that absorbed this one, or this one itself.
	leader int
}

func (f *fragmentSearch) ended() bool { return f.next == len(f.queue) }

// largestPiece returns the size of the largest fragment that is left of v's piece without v.
func (s *splitSearch) largestPiece(c *pieces, v int32) (largest int32) {
	s.run(c, v)
	rest := c.size[c.pieceOf[v]] - c.count[v]
	for i := range s.searches {
		if f := &s.searches[i]; f.leader == i && f.ended() {
			largest, rest = max(largest, f.size), rest-f.size
		}
	}
	return max(largest, rest)
}

// fragments yields all but at most one of those fragments.
func (s *splitSearch) fragments(c *pieces, v int32) iter.Seq[[]int32] {
	s.run(c, v)
	return func(yield func([]int32) bool) {
		for i := range s.searches {
			if f := &s.searches[i]; f.leader == i && f.ended() && !yield(f.done) {
				return
			}
		}
	}
}

func (s *splitSearch) run(c *pieces, v int32) {
	if s.vertex == v {
		return
	}
	if s.owner == nil {
		s.owner = make([]int, len(c.labels))
	}
	s.vertex, s.base, s.searches = v, s.base+len(s.searches)+1, s.searches[:0]
	piece := c.pieceOf[v]
	c.neighbours(v, func(u int32) {
		if c.pieceOf[u] == piece && s.owner[u] < s.base {
			s.begin(u, c.count[u])
		}
	})
	var turns [16]int
	active := turns[:0]
	for i := range s.searches {
		active = append(active, i)
	}
	for s.open = len(active); s.open > 1; {
		kept := active[:0]
		for _, i := range active {
			if s.open > 1 && s.searches[i].leader == i && !s.searches[i].ended() {
				s.step(c, i, piece)
				kept = append(kept, i)
			}
		}
		active = kept
	}
}

// begin adds a search, in the storage of an earlier one if it can.
func (s *splitSearch) begin(u, size int32) {
	i := len(s.searches)
	if i < cap(s.searches) {
		s.searches = s.searches[:i+1]
	} else {
		s.searches = append(s.searches, fragmentSearch{})
	}
	f := &s.searches[i]
	*f = fragmentSearch{done: f.done[:0], queue: append(f.queue[:0], u), size: size, leader: i}
	s.owner[u] = s.base + i
}

// step looks at the neighbours of one vertex of search i.
func (s *splitSearch) step(c *pieces, i int, piece int32) {
	f := &s.searches[i]
	v := f.queue[f.next]
	f.next++
	f.done = append(f.done, v)
	c.neighbours(v, func(u int32) {
		switch {
		case c.pieceOf[u] != piece || u == s.vertex:
		case s.owner[u] < s.base:
			s.owner[u] = s.base + i
			s.searches[i].queue = append(s.searches[i].queue, u)
			s.searches[i].size += c.count[u]
		default:
			i = s.unite(i, s.leaderOf(s.owner[u]-s.base))
		}
	})
	if s.searches[i].ended() {
		s.open--
	}
}

func (s *splitSearch) leaderOf(i int) int {
	for s.searches[i].leader != i {
		i = s.searches[i].leader
	}
	return i
}

// unite lets the larger of two searches that have met absorb the other, and returns it.
func (s *splitSearch) unite(i, j int) int {
	if i == j {
		return i
	}
	if s.searches[i].size < s.searches[j].size {
		i, j = j, i
	}
	f, g := &s.searches[i], &s.searches[j]
	f.done = append(f.done, g.done...)
	f.queue = append(f.queue, g.queue[g.next:]...)
	f.size += g.size
	g.leader = i
	s.open--
	return i
}
