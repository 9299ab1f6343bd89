package tally

import (
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// callWork is the work that a call of a closure over so many elements is counted as.
func callWork(elements int) int64 { return int64(600 + 2*elements) }

// gainWork is the work that a user's cursor is counted as for one element.
const gainWork = 40

// question is an asked term's state in one part.
type question struct {
	// cursor is nil once the measure has failed.
	cursor submodular.GroupCursor
	value  float64
	// incremental says that the cursor is the function's own.
	incremental bool
	// gains holds what has been asked since the part last changed, by group.
	gains map[int32]float64
}

// countAsked adds the asked term e to the parts' values.
func (p *Parts) countAsked(e int32) {
	t := &p.terms[e]
	f := p.oracles[t.at]
	sets := map[int32]settheory.Set{}
	var touched []int32
	for i := t.start; i < t.end; i++ {
		part := p.labels[p.pins[i]]
		if _, seen := sets[part]; !seen {
			sets[part], touched = settheory.NewSet(f.Len()), append(touched, part)
		}
		for _, element := range p.groups[p.steps[i]] {
			sets[part].Add(element)
		}
	}
	for _, part := range touched {
		value := p.begin(termPart{e, part}, sets[part]).value
		p.Values[part] += value - f.empty
		if p.termless {
			p.Values[part] = value
		}
	}
}

func (p *Parts) begin(key termPart, set settheory.Set) (q *question) {
	if p.asking == nil {
		p.asking = map[termPart]*question{}
	}
	f := p.oracles[p.terms[key.term].at].Function
	q = &question{gains: map[int32]float64{}}
	_, q.incremental = f.(submodular.Incremental)
	p.asking[key] = q
	*p.work += callWork(f.Len())
	if !p.Failed() {
		defer p.Catch()
		q.cursor = submodular.NewCursor(f, set)
		q.value = p.finite(q.cursor.Value())
	}
	return q
}

func (p *Parts) questionOf(e, part int32) *question {
	if q := p.asking[termPart{e, part}]; q != nil {
		return q
	}
	return p.begin(termPart{e, part}, settheory.NewSet(p.oracles[p.terms[e].at].Len()))
}

func (p *Parts) charge(in incidence, q *question) {
	if q.incremental {
		*p.work += int64(gainWork * (1 + len(p.groups[in.step])))
	} else {
		*p.work += callWork(p.oracles[p.terms[in.term].at].Len())
	}
}

// ask returns the change in an asked term if a vertex joined or left a part.
func (p *Parts) ask(in incidence, part int32) float64 {
	q := p.questionOf(in.term, part)
	gain, known := q.gains[in.step]
	*p.work += 30
	if known || p.Failed() {
		return gain
	}
	defer p.Catch()
	p.charge(in, q)
	group := p.groups[in.step]
	if q.value == Huge || q.value == -Huge {
		// A gain from an infinite value says nothing.
		gain = p.flipGroup(q, group)
		p.flipGroup(q, group)
	} else {
		gain = p.finite(q.cursor.GroupGain(group))
	}
	q.gains[in.step] = gain
	return gain
}

// flip is ask that makes the change.
func (p *Parts) flip(in incidence, part int32) float64 {
	q := p.questionOf(in.term, part)
	if p.Failed() {
		return 0
	}
	defer p.Catch()
	p.charge(in, q)
	clear(q.gains)
	return p.flipGroup(q, p.groups[in.step])
}

func (p *Parts) flipGroup(q *question, group []int) (gain float64) {
	for _, element := range group {
		q.cursor.Flip(element)
	}
	before := q.value
	q.value = p.finite(q.cursor.Value())
	return q.value - before
}
