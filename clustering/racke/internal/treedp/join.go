package treedp

import "context"

// pairsPerInterrupt is the work between two looks at the context.
const pairsPerInterrupt = 1 << 16

// join is two tables whose entries pair up, the shorter first.
type join struct{ a, b table }

func newJoin(a, b table) join {
	if len(a) > len(b) {
		return join{b, a}
	}
	return join{a, b}
}

// joinTopTwo replaces the last two subtrees by their union.
func (s *Solver) joinTopTwo(ctx context.Context, within allowance) error {
	s.depth--
	left, right := &s.stack[s.depth-1], &s.stack[s.depth]
	left.uncovered += right.uncovered
	// The table with a terminal comes first, as it reads the one without.
	for terminals := 1; terminals >= 0; terminals-- {
		var joins [2]join
		s.merged = s.merged[:0]
		for onLeft := range terminals + 1 {
			joins[onLeft] = newJoin(left.tables[onLeft], right.tables[terminals-onLeft])
			if err := s.mergeJoin(ctx, &joins[onLeft], uint8(onLeft)); err != nil {
				return err
			}
		}
		s.dropHopeless(len(s.query.lightest) - left.uncovered)
		s.round(&joins, within)
		left.tables[terminals], s.joined = s.joined, left.tables[terminals]
	}
	return nil
}

// mergeJoin adds the pairs of a join to s.merged.
func (s *Solver) mergeJoin(ctx context.Context, j *join, number uint8) error {
	for a := range j.a {
		base := pair{filed: j.a[a].filed, value: j.a[a].value, a: int32(a), join: number}
		s.merged, s.spare = mergeRow(s.spare, s.merged, base, j.b, s.query.Budget), s.merged
		if len(s.merged) > maxTable || len(s.unions) > maxTraces {
			return ErrTooLarge
		}
		s.untilInterrupt -= len(s.merged) + len(j.b)
		if s.untilInterrupt < 0 {
			s.untilInterrupt = pairsPerInterrupt
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// dropHopeless removes the pairs whose value stays at or above zero even if they
// gain, at no cut, all that fit of the uncovered leaves elsewhere.
func (s *Solver) dropHopeless(elsewhere int) {
	kept := s.merged[:0]
	for _, p := range s.merged {
		if p.value >= 0 {
			elsewhere = s.query.mostCovered(p.filed, elsewhere)
			if p.value >= s.lambda*float64(elsewhere) {
				continue
			}
		}
		kept = append(kept, p)
	}
	s.merged = kept
}

// round turns s.merged into the table s.joined. Each entry stands for the pairs
// just before it that its allowance reaches, whose values are all worse.
func (s *Solver) round(joins *[2]join, within allowance) {
	halves := func(p *pair) (a, b *entry) { return &joins[p.join].a[p.a], &joins[p.join].b[p.b] }
	s.joined = s.joined[:0]
	for i := 0; i < len(s.merged); i++ {
		filed := s.merged[i].filed
		for reach := within.factor*filed + within.sum; i+1 < len(s.merged); i++ {
			if a, b := halves(&s.merged[i+1]); a.resource+b.resource > reach {
				break
			}
		}
		a, b := halves(&s.merged[i])
		s.joined = append(s.joined, entry{
			filed: filed, resource: a.resource + b.resource,
			value: s.merged[i].value, cut: a.cut + b.cut, covered: a.covered + b.covered,
			leaves: s.unions.union(a.leaves, b.leaves),
		})
	}
}
