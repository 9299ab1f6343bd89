package graphio

import (
	"strconv"
	"strings"
	"sync"

	"github.com/symsub/symsub/internal/textio"
)

// Names names the elements 0..n-1. It never changes, and is safe for concurrent use.
type Names struct {
	count int
	// The name of v is text[start[v]:start[v+1]]. Numbered names have no start.
	text  string
	start []int
	index func() map[string]int
}

// NumberedNames returns the names "1" to "n", which take no memory.
func NumberedNames(n int) Names { return Names{count: max(n, 0)} }

// NewNames returns a copy of the given names.
func NewNames(list []string) Names {
	names := Names{count: len(list), text: strings.Clone(strings.Join(list, "")), start: make([]int, len(list)+1)}
	for v, name := range list {
		names.start[v+1] = names.start[v] + len(name)
	}
	names.index = sync.OnceValue(func() map[string]int {
		index := make(map[string]int, names.count)
		for v := names.count - 1; v >= 0; v-- {
			index[names.At(v)] = v
		}
		return index
	})
	return names
}

// Len returns the number of elements.
func (n Names) Len() int { return n.count }

// At returns the name of v, which must be in 0..Len()-1.
func (n Names) At(v int) string {
	if n.start == nil {
		return strconv.Itoa(v + 1)
	}
	return n.text[n.start[v]:n.start[v+1]]
}

// Index returns the first element with exactly that name, and whether there is
// one. The first call takes linear time, and later ones constant time.
func (n Names) Index(name string) (v int, ok bool) {
	if n.start != nil {
		v, ok = n.index()[name]
		return v, ok
	}
	return textio.SerialIndex(name, n.count)
}
