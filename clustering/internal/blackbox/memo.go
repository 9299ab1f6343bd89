package blackbox

// Key names a set by the exclusive or of 128 random bits for each member, so
// that the key of a neighbouring set takes constant time.
type Key [2]uint64

// Flip returns the key of the symmetric difference of two sets.
func (k Key) Flip(other Key) Key { return Key{k[0] ^ other[0], k[1] ^ other[1]} }

// KeyOf returns the key of a list of distinct elements.
func (in *Instance) KeyOf(members []int32) Key {
	var key Key
	for _, v := range members {
		key = key.Flip(in.keys[v])
	}
	return key
}

// generation is how many values the memo takes before it forgets the older ones.
const generation = 1 << 16

// Memo holds the values used lately, in bounded memory.
type Memo struct{ recent, older map[Key]float64 }

// Get returns the value of a set, if it is still held.
func (m *Memo) Get(key Key) (float64, bool) {
	value, known := m.recent[key]
	if !known {
		value, known = m.older[key]
		if known {
			m.Put(key, value)
		}
	}
	return value, known
}

// Put holds the value of a set.
func (m *Memo) Put(key Key, value float64) {
	if m.recent == nil || len(m.recent) >= generation {
		m.older, m.recent = m.recent, map[Key]float64{}
	}
	m.recent[key] = value
}
