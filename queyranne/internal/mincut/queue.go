package mincut

// Queue is a priority queue of the vertices 0..n-1 whose keys only rise, from 0.
// Keys at or above a limit count as equal, and cost no reordering.
// A vertex enters at its first Raise, and leaves for good.
type Queue struct {
	limit     float64
	vertices  []queued
	heap      []entry
	saturated []int32
}

type queued struct {
	key float64
	// place is one past the vertex's index in the heap, or one of the states below.
	place int32
}

const (
	unseen      = 0
	atLimit     = -1
	alreadyLeft = -2
)

type entry struct {
	key    float64
	vertex int32
}

// NewQueue returns an empty queue.
func NewQueue(n int, limit float64) *Queue { return &Queue{limit: limit, vertices: make([]queued, n)} }

// Raise adds to the key of v, unless v has left. Only the first amount may be negative.
func (q *Queue) Raise(v int32, amount float64) {
	state := &q.vertices[v]
	if state.place == alreadyLeft {
		return
	}
	state.key += amount
	switch {
	case state.place == atLimit:
	case state.key >= q.limit:
		if state.place != unseen {
			q.removeAt(int(state.place - 1))
		}
		state.place = atLimit
		q.saturated = append(q.saturated, v)
	case state.place == unseen:
		q.heap = append(q.heap, entry{})
		q.siftUp(len(q.heap)-1, entry{state.key, v})
	default:
		q.siftUp(int(state.place-1), entry{state.key, v})
	}
}

// Pop removes a vertex of the largest key. ok is false if the queue is empty.
func (q *Queue) Pop() (v int32, key float64, ok bool) {
	switch {
	case len(q.saturated) > 0:
		last := len(q.saturated) - 1
		v, q.saturated = q.saturated[last], q.saturated[:last]
	case len(q.heap) > 0:
		v = q.heap[0].vertex
		q.removeAt(0)
	default:
		return 0, 0, false
	}
	q.vertices[v].place = alreadyLeft
	return v, q.vertices[v].key, true
}

// Bar keeps out v, which has not entered.
func (q *Queue) Bar(v int32) { q.vertices[v].place = alreadyLeft }

func (q *Queue) removeAt(at int) {
	last := q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if at == len(q.heap) {
		return
	}
	for child := 2*at + 1; child < len(q.heap); child = 2*at + 1 {
		if child+1 < len(q.heap) && q.heap[child+1].key > q.heap[child].key {
			child++
		}
		if q.heap[child].key <= last.key {
			break
		}
		q.put(at, q.heap[child])
		at = child
	}
	q.siftUp(at, last)
}

func (q *Queue) siftUp(at int, e entry) {
	for at > 0 && q.heap[(at-1)/2].key < e.key {
		q.put(at, q.heap[(at-1)/2])
		at = (at - 1) / 2
	}
	q.put(at, e)
}

func (q *Queue) put(at int, e entry) {
	q.heap[at] = e
	q.vertices[e.vertex].place = int32(at + 1)
}
