package frontier

import (
	"testing"

	"github.com/symsub/symsub/clustering/internal/model"
	"github.com/symsub/symsub/clustering/internal/work"
)

// Shorten divides even small problems into stretches, for the rest of a test.
func Shorten(t *testing.T) {
	before := stretch
	stretch = 6
	t.Cleanup(func() { stretch = before })
}

// Along follows a whole route, however wide.
func Along(meter *work.Meter, in *model.Problem, route *Route, perCluster float64) float64 {
	return newProgram(in, route, perCluster).run(meter, 0, in.Len())
}
