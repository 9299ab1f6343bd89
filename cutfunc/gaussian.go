package cutfunc

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symsub/symsub/settheory"
	"github.com/symsub/symsub/submodular"
)

// GaussianMI is the mutual information, in nats, between two groups of jointly
// Gaussian variables with covariance Σ:
//
//	f(S) = ½ (log det Σ[S] + log det Σ[V∖S] − log det Σ).
//
// It never changes once built.
type GaussianMI struct {
	// By Jacobi's identity f(S) = ½ (log det Σ[S] + log det Σ⁻¹[S]), so the work
	// depends on one side alone. Σ is scaled to a unit diagonal, which keeps f.
	correlation, precision *mat.SymDense
	shrinkage              float64
}

// NewGaussianMI returns the mutual information for a covariance or correlation
// matrix, in O(n³). The matrix must be symmetric and positive definite after any
// shrinkage. If it is not, the error is a [ColumnError].
func NewGaussianMI(covariance mat.Matrix, options ...Option) (*GaussianMI, error) {
	return newGaussianMI(covariance, options, correlationOfCovariance)
}

// NewGaussianMIFromSamples is [NewGaussianMI] for the covariance of a table with
// one row per sample and one column per variable. Without shrinkage it needs more
// rows than columns.
func NewGaussianMIFromSamples(samples mat.Matrix, options ...Option) (*GaussianMI, error) {
	return newGaussianMI(samples, options, correlationOfSamples)
}

func newGaussianMI(table mat.Matrix, options []Option, correlate func(mat.Matrix, *settings) (*mat.SymDense, error)) (*GaussianMI, error) {
	config, err := configure(table, options)
	if err != nil {
		return nil, fmt.Errorf("mutual information: %w", err)
	}
	f := &GaussianMI{}
	f.correlation, err = correlate(table, &config)
	if err == nil {
		f.shrinkage = config.shrinkage
		shrink(f.correlation, f.shrinkage)
		f.precision, err = invert(f.correlation, &config)
	}
	if err != nil {
		return nil, fmt.Errorf("mutual information: %w", err)
	}
	fillLowerTriangle(f.correlation)
	fillLowerTriangle(f.precision)
	return f, nil
}

func shrink(correlation *mat.SymDense, intensity float64) {
	correlation.ScaleSym(1-intensity, correlation)
	for i := range correlation.SymmetricDim() {
		correlation.SetSym(i, i, 1)
	}
}

// leastResidual is the share of a variable's variance that the others must leave
// unexplained. Below it, rounding decides the logarithm.
const leastResidual = 1e-12

func invert(correlation *mat.SymDense, config *settings) (*mat.SymDense, error) {
	n := correlation.SymmetricDim()
	factor := principalBlock(nil, correlation, settheory.FullSet(n).Members())
	factorize(factor, n)
	for i := range n {
		switch pivot := factor[i*n+i]; {
		case pivot < -math.Sqrt(leastResidual):
			return nil, config.singular(i, "has covariances with the columns before it that no data can have")
		case !(pivot > math.Sqrt(leastResidual)):
			return nil, config.singular(i, "is a linear combination of the columns before it")
		}
	}
	var cholesky mat.Cholesky
	cholesky.SetFromU(mat.NewTriDense(n, mat.Lower, factor).TTri())
	precision := mat.NewSymDense(n, nil)
	// The diagonal tells more about ill-conditioning than a Condition does.
	if err := cholesky.InverseTo(precision); err != nil && !errors.As(err, new(mat.Condition)) {
		return nil, err
	}
	for i := n - 1; i >= 0; i-- {
		if !(precision.At(i, i) < 1/leastResidual) {
			return nil, config.singular(i, "is a linear combination of the other columns")
		}
	}
	return precision, nil
}

// Len returns the number of variables.
func (f *GaussianMI) Len() int { return f.correlation.SymmetricDim() }

// Shrinkage returns the intensity of the shrinkage that was applied, from 0 to 1.
func (f *GaussianMI) Shrinkage() float64 { return f.shrinkage }

// Eval returns the information between s and the rest, in O(k³) for a smaller side of k.
func (f *GaussianMI) Eval(s settheory.Set) float64 {
	side := smallerSide(s).Members()
	block := principalBlock(nil, f.correlation, side)
	sum := halfLogDet(block, len(side))
	return aboveRounding(sum+halfLogDet(principalBlock(block, f.precision, side), len(side)), float64(len(side))-sum)
}

// Prefixes implements [submodular.Prefixer], in O(k³) for k elements.
func (f *GaussianMI) Prefixes(order []int, values []float64) {
	k := len(order)
	first, second := principalBlock(nil, f.correlation, order), principalBlock(nil, f.precision, order)
	factorize(first, k)
	factorize(second, k)
	sum := 0.0
	values[0] = 0
	for i := range k {
		sum += math.Log(first[i*k+i] * second[i*k+i])
		values[i+1] = max(0, sum)
	}
	if k == f.Len() {
		values[k] = 0
	}
}

// NewCursor implements [submodular.Incremental] with a [submodular.GroupCursor].
// At a set of k elements, a flip or a gain takes O(k²) whatever n is. A gain that
// was also asked a few flips ago takes O(k) for each of them.
func (f *GaussianMI) NewCursor(start settheory.Set) submodular.Cursor {
	return newGaussianCursor(f, start)
}

// Neighbors implements [submodular.Local], in O(n²). Each variable names the eight
// with the most correlation and partial correlation, which most change its gain
// against the empty set.
func (f *GaussianMI) Neighbors() iter.Seq2[int, []int] {
	variances := make([]float64, f.Len())
	for i := range variances {
		variances[i] = 1 / f.precision.At(i, i)
	}
	return strongestNeighbors(f.Len(), func(i int, best *strongest) {
		precisions := rowOf(f.precision, i)
		for j, correlation := range rowOf(f.correlation, i) {
			plain := correlation * correlation
			partial := precisions[j] * precisions[j] * variances[i] * variances[j]
			if j != i {
				best.offer(j, plain+partial-plain*partial)
			}
		}
	})
}

// ConcurrentSafe implements [submodular.Concurrent]. It is true.
func (*GaussianMI) ConcurrentSafe() bool { return true }

// principalBlock returns the lower triangle of a[index, index] by rows, in buffer if that is large enough.
func principalBlock(buffer []float64, a *mat.SymDense, index []int) []float64 {
	k, raw := len(index), a.RawSymmetric()
	buffer = resize(buffer, k*k)
	for r, i := range index {
		for c, j := range index[:r+1] {
			buffer[r*k+c] = raw.Data[min(i, j)*raw.Stride+max(i, j)]
		}
	}
	return buffer
}

// factorize replaces the lower triangle of a k×k matrix by its Cholesky factor.
// Unlike mat.Cholesky it allocates nothing and shows where it fails: the root of
// a negative pivot keeps the sign, and later rows mean nothing.
func factorize(a []float64, k int) {
	for i := range k {
		row := a[i*k : i*k+i+1]
		for j := range i {
			row[j] = (row[j] - floats.Dot(row[:j], a[j*k:j*k+j])) / a[j*k+j]
		}
		pivot := row[i] - floats.Dot(row[:i], row[:i])
		row[i] = math.Copysign(math.Sqrt(math.Abs(pivot)), pivot)
	}
}

// halfLogDet returns ½ log det of a k×k matrix, which it overwrites.
func halfLogDet(a []float64, k int) float64 {
	factorize(a, k)
	sum := 0.0
	for i := range k {
		sum += math.Log(a[i*k+i])
	}
	return sum
}
