package submodular

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/flat"
	"github.com/symsub/symsub/internal/terms"
	"github.com/symsub/symsub/internal/termsum"
	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular/internal/termflow"
)

// structure is a function as its hyperedges and terms describe it.
type structure struct {
	*termflow.Sum
	f Function
	// sources names the capabilities that were read.
	sources []string
}

func showsStructure(f Function) bool { return termsum.Offered[Term](f) != nil }

// readStructure returns [errors.ErrUnsupported] if f shows none. It takes a sum apart,
// and so shares the arrays of a graph in it, unless a certificate needs f's own terms.
func readStructure(ctx context.Context, f Function, certify bool) (*structure, error) {
	if !showsStructure(f) {
		return nil, errors.ErrUnsupported
	}
	parts := sumOf(f)
	if parts != nil {
		if err := parts.weightError(); err != nil {
			return nil, err
		}
	}
	if parts == nil || certify {
		parts = &sum{operands: operands{f}, factors: []float64{1}}
	}
	s := &structure{Sum: termflow.New(f.Len(), parts.weights), f: f}
	for k, operand := range parts.operands {
		if err := s.add(ctx, operand, parts.factors[k], certify); err != nil {
			return nil, s.explain(err)
		}
	}
	return s, nil
}

func (s *structure) add(ctx context.Context, f Function, factor float64, certify bool) error {
	hyperedges := capability.Hyperedges(f)
	source := termsum.Structured
	if hyperedges == nil || certify && terms.Of[Term](f) != nil {
		source = termsum.Decomposable
	}
	if !slices.Contains(s.sources, source) {
		s.sources = append(s.sources, source)
	}
	if hyperedges == nil || certify {
		return termflow.Read(ctx, s.Sum, termsum.Offered[Term](f), factor, certify)
	}
	network, err := flat.Share(f, hyperedges)
	if err == nil {
		s.AddGraph(network, factor)
	}
	return err
}

// explain prefers the function's own reason for a failure to what a term's NaN shows of it.
func (s *structure) explain(err error) error {
	if cause := capability.Err(s.f); cause != nil && err != nil {
		return cause
	}
	return err
}

// name is that of the capabilities, for an error.
func (s *structure) name() string { return strings.Join(s.sources, " or ") }

// confirm holds the structure to Eval on one set.
func (s *structure) confirm(set settheory.Set, magnitude float64) (float64, error) {
	return capability.Confirm(s.f, s.name(), set, s.Value(set), magnitude)
}

// probe is confirm for an answer of none or all of the elements, which cuts no edge and so tests none.
func (s *structure) probe(magnitude float64) error {
	const span = 1 << 10
	set := settheory.NewSet(s.Len())
	for i := 0; i < min(s.Len(), span); i += 2 {
		set.Add(i)
	}
	_, err := s.confirm(set, max(magnitude, s.Scale()))
	return err
}

func (r request) byStructure(ctx context.Context) (Minimum, error) {
	s, err := readStructure(ctx, r.f, r.certify)
	if err != nil {
		return Minimum{}, err
	}
	return r.byFlow(ctx, s)
}

func (r request) byFlow(ctx context.Context, s *structure) (Minimum, error) {
	best := incumbent{structure: s, request: r}
	options := termflow.Options{In: r.in, Out: r.out, Certify: r.certify}
	if r.watched() {
		options.Watch = func(smaller, larger settheory.Set, bound float64) bool {
			best.offer(smaller, larger)
			return r.watch(best.value, bound)
		}
	}
	found, failure := s.Minimize(ctx, options)
	failure = s.explain(failure)
	if failure != nil && (!interrupted(ctx, failure) || found.Minimal.GroundSize() == 0) {
		return Minimum{}, failure
	}
	if failure == nil && found.Finished && found.Doubt > 0 && r.f.Len() <= mostSharpened {
		return r.withoutFlow(ctx, found.Parts)
	}
	low := Minimum{Set: found.Minimal, Maximal: found.Maximal}
	var err error
	if found.Finished {
		low.Value, low.Proved, err = r.confirmFlow(s, found)
	} else {
		best.offer(found.Minimal, found.Maximal)
		low.Set, low.Maximal = best.set, best.set.Clone()
		low.Value, err = s.confirm(low.Set, found.Magnitude)
	}
	switch {
	case err != nil:
		return Minimum{}, err
	case low.Proved && found.Doubt == 0:
		low.LowerBound = low.Value
	case found.Finished && !low.Proved:
		// The flow's bound missed its own set, so some term is not submodular.
		low.LowerBound = math.Inf(-1)
	default:
		low.LowerBound, low.Proved = min(found.Bound, low.Value)-found.Doubt, false
	}
	if r.certify && failure == nil {
		low.Certificate = certificateOf(found.Parts)
		low.LowerBound -= found.Shortfall
		low.Proved = low.Proved && found.Shortfall == 0
	}
	return low, failure
}

func certificateOf(parts []termflow.Part) *Certificate {
	return &Certificate{mapped(parts, func(part termflow.Part) CertificatePart { return CertificatePart(part) })}
}

// withoutFlow settles by Eval what the rounding of heavy terms has kept a flow from proving.
// The flow's certificate still holds, up to that rounding.
func (r request) withoutFlow(ctx context.Context, parts []termflow.Part) (Minimum, error) {
	certify := r.certify
	r.settings = &settings{start: r.start, magnitude: r.magnitude}
	low, err := r.byMinimizer(ctx, FujishigeWolfe())
	if certify && err == nil {
		low.Certificate = certificateOf(parts)
	}
	return low, err
}

// confirmFlow returns the value of the smallest minimiser, and whether the flow's bound meets it.
func (r request) confirmFlow(s *structure, found termflow.Result) (value float64, proved bool, err error) {
	if value, err = capability.Eval(r.f, found.Minimal); err != nil {
		return 0, false, err
	}
	proved = capability.Compare("", 0, found.Bound, value, found.Magnitude) == nil
	if !proved {
		_, err = s.confirm(found.Minimal, found.Magnitude)
	}
	if size := found.Minimal.Len(); err == nil && (size == 0 || size == r.f.Len()) {
		err = s.probe(found.Magnitude)
	}
	return value, proved, err
}

// incumbent is the best set that a flow has passed on its way.
type incumbent struct {
	structure *structure
	request   request
	set       settheory.Set
	value     float64
}

func (b *incumbent) offer(sets ...settheory.Set) {
	if b.set.GroundSize() == 0 {
		b.value = math.Inf(1)
		sets = append(sets, b.request.first(), b.request.in, b.request.out.Complement())
	}
	for _, set := range sets {
		if value := b.structure.Value(set); value < b.value {
			b.set, b.value = set, value
		}
	}
}
