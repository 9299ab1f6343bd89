package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/symsub/symsub/clustering/measure"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/law"
	"github.com/symsub/symsub/internal/verify"
	"github.com/symsub/symsub/settheory"
)

// CheckMeasure fails t unless m is a sound measure of the clusterings of n elements, or
// under [WithHosts] of their placements. Its Eval must be deterministic, give no NaN, and
// neither change nor keep its labels. Each capability that it offers must agree with Eval:
//
//   - the values and gains of its cursors, along walks that empty and fill parts, and
//     the least gains of one that screens. A rough cursor is exact when new or refreshed;
//   - the fold of its set function over the parts, and that function's own capabilities;
//   - its claims to ignore the numbering of parts, and to be safe for concurrent use;
//   - the arcs by which it orders the parts, and the starts that it builds;
//   - its lower bound, in the tightest setting that each partition fits; and
//   - its coarse forms, each of which must agree with its own Eval.
//
// A failure shows the labels and the shortest walk that was found. It heeds [WithSamples],
// [WithSeed] and [WithTolerance].
func CheckMeasure(t TB, m measure.Measure, n int, options ...Option) {
	t.Helper()
	c := newConfig(options)
	c.requireEffort(t)
	switch {
	case capability.IsNil(m):
		t.Fatalf("proptest: the measure is nil")
	case n < 1 || c.hosts < 0:
		t.Fatalf("proptest: a measure needs at least one element and one host, not %d and %d", n, c.hosts)
	}
	const coarseLevels = 2
	for _, finding := range c.newMeasureCheck(m, n).findings(coarseLevels) {
		finding.Check = fmt.Sprintf("the measure %q: %s", m.Name(), finding.Check)
		if finding.Err != nil {
			finding.Err = fmt.Errorf("%s: %w", finding.Check, finding.Err)
		}
		c.tell(t, finding)
	}
}

// measureCheck is a measure under test.
type measureCheck struct {
	config
	m      measure.Measure
	n      int
	random *rand.Rand
	// coarse marks a form that only steers, and so need prove no bound.
	coarse bool
	// scale is the largest finite magnitude that Eval has given.
	scale float64
}

func (c config) newMeasureCheck(m measure.Measure, n int) *measureCheck {
	return &measureCheck{config: c, m: m, n: n, random: rand.New(rand.NewPCG(c.checking.Seed, uint64(n)))}
}

// findings checks Eval, then the capabilities, and then so many levels of coarse forms.
func (c *measureCheck) findings(coarseLevels int) (findings []verify.Finding) {
	run := func(name string, check func() error) bool {
		err := recovering(check)
		findings = append(findings, verify.Finding{Check: name, Err: err})
		return err == nil
	}
	if !run("Eval", c.checkEval) {
		return findings
	}
	run("Incremental", c.checkCursors)
	run("Symmetric", c.checkNumbering)
	run("Ordered", c.checkOrder)
	run("Starter", c.checkStarts)
	run("Bounded", c.checkBound)
	run("Concurrent", c.checkConcurrency)
	run("ByPart", c.checkFold)
	findings = append(findings, c.partFindings()...)
	var coarse *measureCheck
	if coarseLevels > 0 && run("Coarsener", func() (err error) { coarse, err = c.coarsen(); return err }) && coarse != nil {
		for _, finding := range coarse.findings(coarseLevels - 1) {
			finding.Check = fmt.Sprintf("its coarse form of %d elements: %s", coarse.n, finding.Check)
			findings = append(findings, finding)
		}
	}
	return findings
}

func recovering(check func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = law.SolverPanic(cause)
		}
	}()
	return check()
}

// partition draws labels as a cursor may meet them: scattered or in runs, and often with parts that are empty.
func (c *measureCheck) partition() measure.Partition {
	const mostParts = 12
	p := measure.Partition{Labels: make([]int, c.n), Parts: c.hosts, UsedOnly: c.random.IntN(3) == 0}
	if c.hosts == 0 {
		p.Parts, p.UsedOnly = 2+c.random.IntN(min(c.n, mostParts)), true
		if c.random.IntN(8) == 0 {
			p.Parts = 2 + c.random.IntN(c.n)
		}
	}
	used := c.random.Perm(p.Parts)[:p.Parts-c.random.IntN(2)*c.random.IntN(p.Parts)]
	inRuns := c.random.IntN(2) == 0
	for i := range p.Labels {
		p.Labels[i] = used[c.random.IntN(len(used))]
		if inRuns {
			p.Labels[i] = used[i*len(used)/c.n]
		}
	}
	return p
}

// partitions yields a share of the samples, as Eval is given them.
func (c *measureCheck) partitions(costOfEach int) iter.Seq[measure.Partition] {
	return func(yield func(measure.Partition) bool) {
		for range c.checking.Samples/costOfEach + 1 {
			if !yield(c.forEval(c.partition())) {
				return
			}
		}
	}
}

// forEval returns a copy of p, in which a clustering is numbered in order of first use.
func (c *measureCheck) forEval(p measure.Partition) measure.Partition {
	if c.hosts == 0 {
		return asClustering(p.Labels)
	}
	p.Labels = slices.Clone(p.Labels)
	return p
}

func asClustering(labels settheory.Partition) measure.Partition {
	return measure.Partition{Labels: labels.Canonical(), Parts: labels.NumBlocks(), UsedOnly: true}
}

func (c *measureCheck) value(p measure.Partition) float64 {
	value := c.m.Eval(c.forEval(p))
	if capability.Finite(value) {
		c.scale = max(c.scale, math.Abs(value))
	}
	return value
}

func (c *measureCheck) slack() float64 { return c.checking.Tolerance * c.scale }

func (c *measureCheck) agree(got, want float64) bool {
	return got == want || math.Abs(got-want) <= c.slack()
}

// mismatch says that a capability gave one number and Eval another.
func (c *measureCheck) mismatch(what string, got, want float64) error {
	return fmt.Errorf("%s %v, but Eval gives %v%v", what, got, want, c.checking.DoubtAt(got-want, c.scale))
}

func showPartition(p measure.Partition) string {
	if p.UsedOnly {
		return law.Brief(p.Labels)
	}
	return fmt.Sprintf("%s on %d hosts", law.Brief(p.Labels), p.Parts)
}

// checkEval asks everything twice, the second time in reverse and through one slice of labels.
func (c *measureCheck) checkEval() error {
	sample := slices.Collect(c.partitions(8))
	first, reused := make([]float64, len(sample)), make([]int, c.n)
	for k, p := range sample {
		if first[k] = c.value(p); math.IsNaN(first[k]) {
			return fmt.Errorf("it gives NaN for %s", showPartition(p))
		}
	}
	for k, p := range slices.Backward(sample) {
		copy(reused, p.Labels)
		again := c.m.Eval(measure.Partition{Labels: reused, Parts: p.Parts, UsedOnly: p.UsedOnly})
		if !slices.Equal(reused, p.Labels) {
			return fmt.Errorf("it changed its labels from %s to %s", law.Brief(p.Labels), law.Brief(reused))
		}
		if !c.agree(again, first[k]) {
			return fmt.Errorf("it gives %v for %s, and later %v: it may keep its labels, which callers go on to change%v",
				first[k], showPartition(p), again, c.checking.DoubtAt(again-first[k], c.scale))
		}
	}
	return nil
}

func (c *measureCheck) checkNumbering() error {
	if symmetric, ok := measure.As[measure.Symmetric](c.m); !ok || !symmetric.IgnoresNumbering() {
		return nil
	}
	for p := range c.partitions(8) {
		q, numbers := p, c.random.Perm(p.Parts)
		q.Labels = make([]int, c.n)
		for i, label := range p.Labels {
			q.Labels[i] = numbers[label]
		}
		if want, got := c.value(p), c.m.Eval(q); !c.agree(got, want) {
			return fmt.Errorf("it claims to ignore the numbering, but gives %v for %s and %v for %s", want, showPartition(p), got, showPartition(q))
		}
	}
	return nil
}

// checkBound has elements of weight 1 and no boundary.
func (c *measureCheck) checkBound() error {
	bounded, ok := measure.As[measure.Bounded](c.m)
	if !ok || c.coarse {
		return nil
	}
	setting := measure.Setting{
		Boundary: Graph{Vertices: c.n}.Cut(), Weights: slices.Repeat([]float64{1}, c.n), LeastCut: func() float64 { return 0 },
	}
	for p := range c.partitions(16) {
		blocks := settheory.Partition(p.Labels).Blocks()
		setting.MostParts, setting.MostWeight = len(blocks), 0
		for _, block := range blocks {
			setting.MostWeight = max(setting.MostWeight, float64(len(block)))
		}
		if bound, value := bounded.LowerBound(context.Background(), setting), c.value(p); !(bound <= value+c.slack()) {
			return fmt.Errorf("its bound is %v for up to %d parts of up to %v elements, but Eval gives %v for %s",
				bound, setting.MostParts, setting.MostWeight, value, showPartition(p))
		}
	}
	return nil
}

func (c *measureCheck) checkConcurrency() error {
	if concurrent, ok := measure.As[measure.Concurrent](c.m); !ok || !concurrent.ConcurrentSafe() {
		return nil
	}
	sample := slices.Collect(c.partitions(16))
	want := make([]float64, len(sample))
	for k, p := range sample {
		want[k] = c.value(p)
	}
	var running sync.WaitGroup
	failures := make([]error, 4)
	for g := range failures {
		running.Go(func() {
			failures[g] = recovering(func() error {
				for step := range sample {
					k := (step + g*len(sample)/len(failures)) % len(sample)
					got := c.m.Eval(sample[k])
					if cursor := c.newCursor(sample[k]); cursor != nil && c.agree(got, want[k]) {
						got = cursor.Value()
					}
					if !c.agree(got, want[k]) {
						return c.mismatch("beside other goroutines, "+showPartition(sample[k])+" has the value", got, want[k])
					}
				}
				return nil
			})
		})
	}
	running.Wait()
	return cmp.Or(failures...)
}

func (c *measureCheck) checkFold() error {
	byPart, ok := measure.As[measure.ByPart](c.m)
	if !ok {
		return nil
	}
	f, fold := byPart.ByPart()
	if capability.IsNil(f) || f.Len() != c.n {
		return fmt.Errorf("its function is nil, or is not over %d elements", c.n)
	}
	combine, known := map[measure.Fold]func(values []float64) float64{
		measure.Sum: floats.Sum, measure.Max: slices.Max[[]float64], measure.Min: slices.Min[[]float64],
	}[fold]
	if !known {
		return fmt.Errorf("its fold %d is none of Sum, Max and Min", fold)
	}
	for p := range c.partitions(16) {
		var values []float64
		blocks := settheory.Partition(p.Labels).Blocks()
		if !p.UsedOnly {
			blocks = append(blocks, make([][]int, p.Parts-len(blocks))...)
		}
		for _, block := range blocks {
			values = append(values, f.Eval(settheory.NewSet(c.n, block...)))
		}
		if got, want := combine(values), c.value(p); !c.agree(got, want) {
			return c.mismatch("the parts of "+showPartition(p)+" fold to", got, want)
		}
	}
	return nil
}

// partFindings checks the capabilities of a folded function, which need obey no law.
func (c *measureCheck) partFindings() (findings []verify.Finding) {
	byPart, ok := measure.As[measure.ByPart](c.m)
	if !ok {
		return nil
	}
	f, _ := byPart.ByPart()
	if capability.IsNil(f) {
		return nil
	}
	subject := verify.New(f, c.checking)
	for _, offered := range []verify.Capability{verify.Incremental, verify.TermSum, verify.Structured, verify.Prefixer, verify.Batcher, verify.Concurrent} {
		finding := subject.CheckCapability(offered)
		if subject.Err() != nil {
			// A ratio, say, has no value for the empty set, which is no part of a clustering.
			return append(findings, verify.Finding{Check: "ByPart", Warning: "its function's capabilities were not checked, as " + subject.Err().Error()})
		}
		if !errors.Is(finding.Err, verify.ErrNotOffered) {
			finding.Check = "ByPart"
			findings = append(findings, finding)
		}
	}
	return findings
}

// coarsen returns the check of a form over random groups, or nil if there is none.
func (c *measureCheck) coarsen() (*measureCheck, error) {
	coarsener, ok := measure.As[measure.Coarsener](c.m)
	if !ok {
		return nil, nil
	}
	count, groups := (c.n+1)/2, make([]int, c.n)
	for k, i := range c.random.Perm(c.n) {
		groups[i] = k
		if k >= count {
			groups[i] = c.random.IntN(count)
		}
	}
	given := slices.Clone(groups)
	coarse := coarsener.Coarsen(given, count)
	if !slices.Equal(given, groups) {
		return nil, errors.New("it changed its groups")
	}
	if capability.IsNil(coarse) {
		return nil, nil
	}
	lighter := c.config
	lighter.checking.Samples = c.checking.Samples/2 + 1
	check := lighter.newMeasureCheck(coarse, count)
	check.coarse = true
	return check, nil
}
