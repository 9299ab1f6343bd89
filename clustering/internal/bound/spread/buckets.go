package spread

import "math"

// bucketCount is how many ranges of keys a queue tells apart.
const bucketCount = 256

// buckets is a queue of nodes for keys from 0 to about 1, in rough order: the
// square root of a key picks its bucket, and each bucket is first in, first out.
// Any order gives a valid flow, and this one takes half the time of a heap.
type buckets struct {
	nodes [bucketCount][]int32
	// lowest is the first bucket that may hold a node, and taken counts those that have left it.
	lowest, taken int
}

func (q *buckets) reset() {
	for i := range q.nodes {
		q.nodes[i] = q.nodes[i][:0]
	}
	q.lowest, q.taken = 0, 0
}

func (q *buckets) push(key float32, node int32) {
	bucket := &q.nodes[uint8(max(q.lowest, min(int(float32(math.Sqrt(float64(key)))*(bucketCount-16)), bucketCount-1)))]
	*bucket = append(*bucket, node)
}

// pop returns the next node, or -1 if there is none.
func (q *buckets) pop() int32 {
	for q.taken == len(q.nodes[q.lowest]) {
		if q.lowest == bucketCount-1 {
			return -1
		}
		q.lowest, q.taken = q.lowest+1, 0
	}
	q.taken++
	return q.nodes[q.lowest][q.taken-1]
}
