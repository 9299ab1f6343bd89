package tally

import (
	"math"
	"slices"

	"github.com/symsub/symsub/clustering/measure"
)

// mostListed is the most parts that a term keeps in a list. One that may touch more uses a map.
const mostListed = 32

// Parts keeps the value of a [Function] on each part, from move to move.
type Parts struct {
	*Function
	frame  Frame
	labels []int32
	// Values and Members have an entry for each part. A clustering's grow on need.
	Values  []float64
	Members []int32
	work    *int64

	// The shares of term e stand where its pins do, up to ends[e]. If that is -1 they are in spread.
	shares []share
	ends   []int32
	spread map[termPart]int32
	asking map[termPart]*question

	// The gains of the vertices left and joined are known, unless they are -1.
	left, joined       int32
	leave, least, base float64
	// saving is what each part in near takes off base, and unlisted says that some term is not in it.
	saving    []float64
	near      []int32
	unlisted  bool
	suggested []int32
}

// share is the sum of a term's steps in one part.
type share struct{ part, inside int32 }

type termPart struct{ term, part int32 }

// Follow returns the values of the parts. It ignores vertices past its own, and adds its work to a count.
func (f *Function) Follow(labels []int32, frame Frame, work *int64) *Parts {
	p := &Parts{Function: f, frame: frame, labels: slices.Clone(labels[:f.Len()]), work: work, left: -1, joined: -1}
	p.Reach(int32(frame.Parts - 1))
	for v, part := range p.labels {
		p.Members[part]++
		p.Values[part] += f.linear[v]
	}
	p.shares, p.ends = make([]share, len(f.pins)), make([]int32, len(f.terms))
	for e := range int32(len(f.terms)) {
		p.count(e)
	}
	*work += int64(4*f.Len() + 10*len(f.pins) + 100)
	return p
}

// count adds term e to the parts' values.
func (p *Parts) count(e int32) {
	t := &p.terms[e]
	p.ends[e] = t.start
	if t.kind == asked || min(int(t.end-t.start), p.frame.Parts) > mostListed {
		p.ends[e] = -1
	}
	if t.kind == asked {
		p.countAsked(e)
		return
	}
	var few [mostListed]int32
	touched := few[:0]
	for i := t.start; i < t.end; i++ {
		part := p.labels[p.pins[i]]
		if p.shift(e, part, p.steps[i]) == 0 {
			touched = append(touched, part)
		}
	}
	for _, part := range touched {
		p.Values[part] += p.value(t, p.inside(e, part))
	}
}

// Reach makes sure that a part has its entries.
func (p *Parts) Reach(part int32) {
	for int(part) >= len(p.Values) {
		p.Values, p.Members, p.saving = append(p.Values, p.Empty), append(p.Members, 0), append(p.saving, 0)
	}
}

// Counts reports whether a part with so many members is one.
func (p *Parts) Counts(members int32) bool { return members > 0 || !p.frame.UsedOnly }

// Fold returns the measure, from the parts' values.
func (p *Parts) Fold(fold measure.Fold) float64 { return p.foldWith(fold, -1, -1) }

// foldWith is Fold after the move of v to a part, unless v is -1.
func (p *Parts) foldWith(fold measure.Fold, v, to int32) float64 {
	result, first := 0.0, true
	for part, value := range p.Values {
		members := p.Members[part]
		if v >= 0 && int32(part) == to {
			value, members = value+p.Join(v, to), members+1
		} else if v >= 0 && int32(part) == p.labels[v] {
			value, members = value+p.Leave(v), members-1
		}
		switch {
		case !p.Counts(members):
			continue
		case first || fold == measure.Sum:
			result += value
		case fold == measure.Max:
			result = math.Max(result, value)
		default:
			result = math.Min(result, value)
		}
		first = false
	}
	*p.work += int64(2 * len(p.Values))
	return result
}

func (p *Parts) inside(e, part int32) int32 {
	if p.ends[e] < 0 {
		*p.work += 15
		return p.spread[termPart{e, part}]
	}
	for _, s := range p.shares[p.terms[e].start:p.ends[e]] {
		if s.part == part {
			return s.inside
		}
	}
	return 0
}

// shift adds to a term's steps in a part, and returns their sum before.
func (p *Parts) shift(e, part, by int32) (before int32) {
	if p.ends[e] < 0 {
		if p.spread == nil {
			p.spread = map[termPart]int32{}
		}
		key := termPart{e, part}
		before = p.spread[key]
		p.spread[key] = before + by
		if before+by == 0 {
			delete(p.spread, key)
		}
		*p.work += 30
		return before
	}
	for i := p.terms[e].start; i < p.ends[e]; i++ {
		if s := &p.shares[i]; s.part == part {
			before = s.inside
			s.inside += by
			if s.inside == 0 {
				p.ends[e]--
				*s = p.shares[p.ends[e]]
			}
			return before
		}
	}
	p.shares[p.ends[e]] = share{part, by}
	p.ends[e]++
	return 0
}

// Leave returns the change in the value of v's part if v left it.
func (p *Parts) Leave(v int32) float64 {
	if p.incStart == nil {
		return -p.linear[v]
	}
	if p.left != v {
		p.priceLeaving(v)
	}
	return p.leave
}

// priceLeaving also finds the least change in the total that any move of v makes. A
// term gains least with none or with all of the other pins, if it is sub- or supermodular.
func (p *Parts) priceLeaving(v int32) {
	own, terms := p.labels[v], p.termsOf(v)
	leave, join := 0.0, 0.0
	for _, in := range terms {
		t := &p.terms[in.term]
		if t.kind == asked {
			leave += p.ask(in, own)
			continue
		}
		inside := p.inside(in.term, own)
		leave += p.value(t, inside-in.step) - p.value(t, inside)
		join += min(p.value(t, t.size-inside+in.step)-p.value(t, t.size-inside), p.value(t, in.step))
	}
	p.left, p.leave, p.least = v, leave-p.linear[v], leave+join
	*p.work += int64(5 + 7*len(terms))
}

// Join returns the change in the value of another part if v joined it.
func (p *Parts) Join(v, to int32) float64 {
	if p.incStart == nil {
		return p.linear[v]
	}
	if p.joined != v {
		p.priceJoining(v)
	}
	join := p.base - p.saving[to]
	if !p.unlisted {
		return join
	}
	for _, in := range p.termsOf(v) {
		if t := &p.terms[in.term]; t.kind == asked {
			join += p.ask(in, to)
		} else if p.ends[in.term] < 0 {
			inside := p.inside(in.term, to)
			join += p.value(t, inside+in.step) - p.value(t, inside)
		}
	}
	return join
}

// Near returns the other parts that share a small term or a hint with v, perhaps more than once.
func (p *Parts) Near(v int32) []int32 {
	if p.hints != nil {
		return p.hinted(v)
	}
	if p.joined != v {
		p.priceJoining(v)
	}
	return p.near
}

func (p *Parts) priceJoining(v int32) {
	for _, part := range p.near {
		p.saving[part] = 0
	}
	p.joined, p.base, p.near, p.unlisted = v, p.linear[v], p.near[:0], false
	own, seen := p.labels[v], 0
	for _, in := range p.termsOf(v) {
		t := &p.terms[in.term]
		if p.ends[in.term] < 0 {
			p.unlisted = true
			continue
		}
		alone, shares := p.value(t, in.step), p.shares[t.start:p.ends[in.term]]
		p.base += alone
		seen += 1 + len(shares)
		for _, s := range shares {
			if s.part == own {
				continue
			}
			if saved := alone - (p.value(t, s.inside+in.step) - p.value(t, s.inside)); saved != 0 {
				if p.saving[s.part] == 0 {
					p.near = append(p.near, s.part)
				}
				p.saving[s.part] += saved
			}
		}
	}
	*p.work += int64(10 + 3*seen)
}

// Move puts v in another part, and returns the one that it left.
func (p *Parts) Move(v, to int32) (from int32) {
	from = p.labels[v]
	leave, join, terms := -p.linear[v], p.linear[v], p.termsOf(v)
	for _, in := range terms {
		t := &p.terms[in.term]
		if t.kind == asked {
			leave += p.flip(in, from)
			join += p.flip(in, to)
			continue
		}
		left := p.shift(in.term, from, -in.step)
		met := p.shift(in.term, to, in.step)
		leave += p.value(t, left-in.step) - p.value(t, left)
		join += p.value(t, met+in.step) - p.value(t, met)
	}
	p.labels[v], p.left, p.joined = to, -1, -1
	p.settle(from, leave, -1)
	p.settle(to, join, 1)
	*p.work += int64(8 + 14*len(terms))
	return from
}

// settle updates a part, and sheds the rounding of its running sum where it can.
func (p *Parts) settle(part int32, gain float64, members int32) {
	p.Members[part] += members
	switch {
	case p.Members[part] == 0:
		p.Values[part] = p.Empty
	case p.termless:
		p.Values[part] = p.questionOf(0, part).value
	default:
		p.Values[part] += gain
	}
}
