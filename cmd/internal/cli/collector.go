package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// paceCollector suits garbage collection to a search, once the input is read.
// A search holds arrays without pointers, which cost next to nothing to mark, so
// a large heap is collected early to save memory and a small one late to save time.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// At evenHeap the garbage may be as much as the heap. Its share falls with the square of the heap's size.
	const evenHeap, leastPercent, mostPercent = 5 << 20, 15, 400
	runtime.GC()
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	ratio := evenHeap / float64(heap.HeapAlloc+1)
	debug.SetGCPercent(int(min(max(100*ratio*ratio, leastPercent), mostPercent)))
}
