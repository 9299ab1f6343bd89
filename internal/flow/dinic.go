package flow

import (
	"math"
	"slices"
)

// flowError bounds the relative error of a flow's value.
const flowError = 0x1p-36

// layer numbers the nodes by their distance from the sources, and reports
// whether it reached one that can absorb flow.
//
// Unlike Dinic's search it goes on past the nearest such node, since small
// demands would otherwise take a phase per layer. It stops when it has doubled
// in size since then, or has found demand for all that the sources can send.
func (s *Solver) layer() bool {
	for _, v := range s.queue {
		s.nodes[v].level = 0
	}
	s.sources = slices.DeleteFunc(s.sources, func(v int32) bool { return s.nodes[v].demand == 0 })
	s.queue = append(s.queue[:0], s.sources...)
	queue := s.queue
	for _, v := range queue {
		s.nodes[v].level, s.nodes[v].current = 1, 0
	}
	stop, supply, found := math.MaxInt, 0.0, 0.0
	for i := 0; i < stop && i < len(queue); i++ {
		from := &s.nodes[queue[i]]
		if i >= len(s.sources) && found >= supply && from.level > s.nodes[queue[i-1]].level {
			break
		}
		if math.IsInf(from.demand, 1) {
			continue
		}
		arcs := s.arcs[s.start[queue[i]]:s.start[queue[i]+1]]
		s.work += int64(len(arcs))
		for _, a := range arcs {
			if a.Residual == 0 {
				continue
			}
			if from.level == 1 {
				supply += a.Residual
			}
			if s.nodes[a.Head].level > 0 {
				continue
			}
			to := s.touch(a.Head)
			to.level, to.current, queue = from.level+1, 0, append(queue, a.Head)
			if to.demand > 0 {
				found, stop = found+min(to.demand, a.Residual), min(stop, 2*len(queue))
			}
		}
	}
	s.queue = queue
	return found > 0
}

// block sends flow from the sources until no path through the layers is left,
// and returns how much.
func (s *Solver) block() (total float64) {
	for _, v := range s.sources {
		source := &s.nodes[v]
		sent := s.send(v, -source.demand)
		source.demand = -remainder(-source.demand, sent, sent)
		total += sent
	}
	return total
}

// visit is a node on the path of a depth-first search, and the flow offered to it.
type visit struct {
	node                int32
	offered, left, sent float64
}

// pass records that amount has gone on, or been absorbed. Sent and left are kept
// apart since the difference of two large numbers would lose a small one.
func (v *visit) pass(amount float64) {
	v.sent, v.left = v.sent+amount, remainder(v.left, amount, v.offered)
	if v.left == 0 {
		v.sent = v.offered
	}
}

// send delivers up to offered units from source, and returns how many. It
// returns less only if every path onward is blocked.
func (s *Solver) send(source int32, offered float64) float64 {
	s.path = append(s.path[:0], visit{node: source, offered: offered, left: offered})
	path := s.path
	for {
		top := &path[len(path)-1]
		if top.left > 0 {
			if a := s.nextArc(top.node); a != nil {
				path = append(path, s.enter(a.Head, min(top.left, a.Residual)))
				continue
			}
		}
		path = path[:len(path)-1]
		if len(path) == 0 {
			s.path = path
			return top.sent
		}
		caller := &path[len(path)-1]
		from := &s.nodes[caller.node]
		if top.sent > 0 {
			s.push(s.start[caller.node]+int(from.current), top.sent)
			caller.pass(top.sent)
		}
		if caller.left > 0 {
			from.current++
		}
	}
}

// enter offers flow to node v, which absorbs what it can.
func (s *Solver) enter(v int32, offered float64) visit {
	entered := visit{node: v, offered: offered, left: offered}
	if to := &s.nodes[v]; to.demand > 0 {
		absorbed := min(to.demand, offered)
		to.demand = remainder(to.demand, absorbed, s.weight[v])
		entered.pass(absorbed)
	}
	return entered
}

// nextArc advances v to its first open arc into the next layer, or returns nil.
func (s *Solver) nextArc(v int32) *Arc {
	from := &s.nodes[v]
	for arcs := s.arcs[s.start[v]:s.start[v+1]]; int(from.current) < len(arcs); from.current++ {
		if a := &arcs[from.current]; a.Residual > 0 && s.nodes[a.Head].level == from.level+1 {
			return a
		}
	}
	return nil
}

func (s *Solver) push(index int, amount float64) {
	a := &s.arcs[index]
	back := &s.arcs[a.Reverse]
	if !s.saved[index] {
		s.saved[index], s.saved[a.Reverse] = true, true
		s.changed = append(s.changed, savedArc{int32(index), a.Residual, back.Residual})
	}
	Push(s.arcs, int32(index), amount)
}
