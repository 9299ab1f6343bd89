package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering/instances"
)

// BenchmarkMesh times whole runs on a generated mesh and on one ten times its size. Seed 0
// numbers the vertices in order, and seed 1 at random, the worst case for memory locality.
func BenchmarkMesh(b *testing.B) {
	for seed := range uint64(2) {
		for _, n := range []int{257_250, 2_633_856} {
			b.Run(fmt.Sprintf("seed=%d/%d", seed, n), func(b *testing.B) {
				args := append(strings.Fields("cluster --budget 5000 --effort fast --format part"), meshFile(b, n, seed))
				b.ReportAllocs()
				for b.Loop() {
					var errs strings.Builder
					if status := execute(args, streams{nil, io.Discard, &errs}, nil); status != exitDone {
						b.Fatalf("status %d: %s", status, &errs)
					}
				}
			})
		}
	}
}

func meshFile(b *testing.B, n int, seed uint64) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), "mesh.graph")
	var text bytes.Buffer
	mesh, err := instances.Mesh.New(n, seed)
	if err == nil {
		err = mesh.WriteMETIS(&text)
	}
	if err == nil {
		err = os.WriteFile(path, text.Bytes(), 0o600)
	}
	if err != nil {
		b.Fatal(err)
	}
	return path
}
