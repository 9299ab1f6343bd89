package flat

import "slices"

// Bit returns 1 for true and 0 for false, without a branch. In a loop over neighbours,
// a branch on their labels is as good as random, and costs more than all the rest.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Identity returns 0..n-1.
func Identity(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// Convert returns a copy of labels with another integer type.
func Convert[To, From int | int32](labels []From) []To {
	converted := make([]To, len(labels))
	for i, label := range labels {
		converted[i] = To(label)
	}
	return converted
}

// Compact renumbers non-negative labels in place, from 0 in order of first use,
// and returns how many there are.
func Compact(labels []int32) int {
	if len(labels) == 0 {
		return 0
	}
	number, count := make([]int32, slices.Max(labels)+1), int32(0)
	for v, label := range labels {
		if number[label] == 0 {
			count++
			number[label] = count
		}
		labels[v] = number[label] - 1
	}
	return int(count)
}

// Project returns the label of each vertex, given its group and each group's label.
func Project(group, groupLabels []int32) []int32 {
	labels := make([]int32, len(group))
	for v, c := range group {
		labels[v] = groupLabels[c]
	}
	return labels
}

// Group sorts the vertices by their labels in 0..k-1: those with label c are
// members[start[c]:start[c+1]], in increasing order.
func Group(labels []int32, k int) (start, members []int32) {
	start, members = make([]int32, k+2), make([]int32, len(labels))
	for _, c := range labels {
		start[c+2]++
	}
	accumulate(start)
	for v, c := range labels {
		members[start[c+1]] = int32(v)
		start[c+1]++
	}
	return start[:k+1], members
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Lift returns the label of each of count groups, given that of each vertex. It undoes [Project].
func Lift(labels, groups []int32, count int) []int32 {
	lifted := make([]int32, count)
	for v, c := range groups {
		lifted[c] = labels[v]
	}
	return lifted
}

// Invert returns the place of each number in a permutation.
func Invert(permutation []int32) []int32 {
	inverse := make([]int32, len(permutation))
	for i, v := range permutation {
		inverse[v] = int32(i)
	}
	return inverse
}
