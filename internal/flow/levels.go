package flow

import "slices"

// levelSearch is incremental breadth-first search (Goldberg, Hed, Kaplan, Tarjan
// and Werneck, 2011). The forests grow a level at a time, and a node's depth stays
// its distance from the roots. So every augmenting path is a shortest one, which
// bounds the time by O(n²m) and lets a path cross one term more than once.
type levelSearch struct {
	*Network
	forests [2]forest
	// growing is the forest whose level is being scanned.
	growing *forest
	// adrift holds the nodes that regraft is placing, and byDepth those that it has a parent for.
	adrift  []int32
	byDepth [][]int32
}

// forest is the nodes that the excesses reach, or those that reach the deficits.
type forest struct {
	sign int32
	// depth is the greatest that a node may have. Every open arc that leads outward
	// from a lesser depth stays in the forest, except at the nodes in scanning.
	depth int32
	// frontier holds the nodes of that depth, and scanning those one above whose
	// turn has not come. Both may also hold nodes that have since moved.
	frontier, scanning []int32
	// spare is the storage of scanning.
	spare []int32
	work  int64
}

func newLevelSearch(n *Network) *levelSearch {
	n.plant()
	s := &levelSearch{Network: n, forests: [2]forest{{sign: 1, depth: 1}, {sign: -1, depth: 1}}}
	s.growing = &s.forests[0]
	for v := range n.nodes {
		if at := &n.nodes[v]; at.label != 0 {
			f := &s.forests[forestIndex(at.sign())]
			f.frontier = append(f.frontier, int32(v))
		}
	}
	return s
}

func (s *levelSearch) advance(until int64) search {
	for s.work < until {
		if len(s.growing.scanning) == 0 && !s.nextLevel() {
			return s.recheck()
		}
		f, before := s.growing, s.work
		v := f.scanning[0]
		f.scanning = f.scanning[1:]
		if s.nodes[v].label == f.sign*(f.depth-1) {
			s.scan(f, v)
		}
		f.work += s.work - before
	}
	return s
}

// recheck starts again, unless the forests have just grown by arcs with room alone
// and met no bridge. Only such forests are the extreme minimisers.
func (s *levelSearch) recheck() search {
	if !s.hasTerms() || s.checking && !s.moved {
		return nil
	}
	s.checking, s.moved = true, false
	return newLevelSearch(s.Network)
}

// nextLevel chooses the forest that has cost less, and reports whether either can still grow.
func (s *levelSearch) nextLevel() bool {
	f, other := &s.forests[0], &s.forests[1]
	if len(f.frontier) == 0 || len(other.frontier) > 0 && other.work < f.work {
		f = other
	}
	if len(f.frontier) == 0 {
		return false
	}
	f.depth++
	// In the order of their numbers, the nodes are read from memory in one pass.
	slices.Sort(f.frontier)
	f.scanning = f.frontier
	f.frontier, f.spare = f.spare[:0], f.frontier
	s.growing = f
	return true
}

// scan adds the free neighbours of v to f and fills its bridges, unless v moves on the way.
func (s *levelSearch) scan(f *forest, v int32) {
	nodes, arcs, sign := s.nodes, s.arcs, f.sign
	label, end := nodes[v].label, s.start[v+1]
	s.work += int64(end - s.start[v] + 1)
	for index := s.start[v]; index < end; index++ {
		a := &arcs[index]
		to, along := &nodes[a.Head], outward(sign, index, a)
		for to.label*sign < 0 && arcs[along].Residual > 0 {
			s.augment(v, a.Head, along)
			s.repair()
			if nodes[v].label != label {
				return
			}
		}
		if to.label == 0 && arcs[along].Residual > 0 {
			*to = node{label: label + sign, parent: a.Reverse, above: v}
			f.frontier = append(f.frontier, a.Head)
		}
	}
	if s.hasTerms() {
		s.scanTerms(f, v)
	}
}

func (s *levelSearch) repair() {
	for i := range s.forests {
		if len(s.orphans[i]) > 0 {
			s.adoptAll(&s.forests[i], &s.orphans[i])
		}
	}
}

// adoptAll hangs each orphan from its shallowest neighbour. One that so moves down
// leaves its children orphans. In a large tree they would go on finding each other
// and sink a level at a time, so after the first few they are set adrift instead.
func (s *levelSearch) adoptAll(f *forest, orphans *[]int32) {
	const few = 8
	// A path leaves its orphans deepest first, and those nearer the root should settle first.
	slices.Reverse(*orphans)
	moved := 0
	for i := 0; i < len(*orphans); i++ { //nolint:intrange // The list grows as children are abandoned.
		v := (*orphans)[i]
		depth := s.nodes[v].label * f.sign
		least := s.hang(f, v, depth)
		if least < depth {
			continue
		}
		s.abandonChildren(v)
		moved++
		if moved <= few {
			s.place(f, v, least+1)
		} else {
			s.nodes[v] = node{label: f.sign * (f.depth + 1), parent: orphan}
			s.adrift = append(s.adrift, v)
		}
	}
	*orphans = (*orphans)[:0]
	if len(s.adrift) > 0 {
		s.regraft(f)
	}
}

// hang gives the orphan v its shallowest possible parent, and returns the depth of
// that, or else the depth of f. It is content with the first that is above enough.
func (s *levelSearch) hang(f *forest, v, enough int32) (least int32) {
	nodes, arcs, sign := s.nodes, s.arcs, f.sign
	least = f.depth
	index, end := s.start[v], s.start[v+1]
	s.work += int64(end - index)
	for ; index < end; index++ {
		a := &arcs[index]
		depth := nodes[a.Head].label * sign
		if depth > 0 && depth < least && arcs[outward(-sign, index, a)].Residual > 0 {
			nodes[v].parent, nodes[v].above = int32(index), a.Head
			least = depth
			if least < enough {
				return least
			}
		}
	}
	if s.hasTerms() {
		return s.hangInTerms(f, v, enough, least)
	}
	return least
}

func (s *levelSearch) abandonChildren(v int32) {
	nodes, arcs := s.nodes, s.arcs[s.start[v]:s.start[v+1]]
	for i := range arcs {
		if a := &arcs[i]; nodes[a.Head].parent == a.Reverse {
			s.abandon(a.Head)
		}
	}
	if s.hasTerms() {
		s.abandonChildrenInTerms(v)
	}
}

// place gives v a new depth in f, or takes it out if that is too deep.
func (s *levelSearch) place(f *forest, v, depth int32) {
	if depth > f.depth {
		s.nodes[v] = node{parent: orphan}
		return
	}
	s.nodes[v].label = f.sign * depth
	if depth == f.depth {
		f.frontier = append(f.frontier, v)
	}
}

// regraft gives the nodes that are adrift their exact depths, by a breadth-first
// search from the rest of f. It scans each of them twice.
func (s *levelSearch) regraft(f *forest) {
	for int(f.depth) >= len(s.byDepth) {
		s.byDepth = append(s.byDepth, nil)
	}
	shallowest, deepest := f.depth+1, int32(0)
	for _, v := range s.adrift {
		if depth := s.hang(f, v, 0) + 1; depth <= f.depth {
			s.propose(f, v, depth)
			shallowest, deepest = min(shallowest, depth), max(deepest, depth)
		}
	}
	for depth := shallowest; depth <= f.depth && (depth <= deepest || len(s.byDepth[depth]) > 0); depth++ {
		for _, v := range s.byDepth[depth] {
			if depth < f.depth && s.nodes[v].label == f.sign*depth {
				s.offer(f, v, depth+1)
			}
		}
		s.byDepth[depth] = s.byDepth[depth][:0]
	}
	for _, v := range s.adrift {
		s.place(f, v, s.nodes[v].label*f.sign)
	}
	s.adrift = s.adrift[:0]
}

func (s *levelSearch) propose(f *forest, v, depth int32) {
	s.nodes[v].label = f.sign * depth
	s.byDepth[depth] = append(s.byDepth[depth], v)
}

// offer makes v the parent of its neighbours that are below depth.
func (s *levelSearch) offer(f *forest, v, depth int32) {
	nodes, arcs, sign := s.nodes, s.arcs, f.sign
	index, end := s.start[v], s.start[v+1]
	s.work += int64(end - index)
	for ; index < end; index++ {
		a := &arcs[index]
		if to := &nodes[a.Head]; to.label*sign > depth && arcs[outward(sign, index, a)].Residual > 0 {
			to.parent, to.above = a.Reverse, v
			s.propose(f, a.Head, depth)
		}
	}
	if s.hasTerms() {
		s.offerInTerms(f, v, depth)
	}
}
