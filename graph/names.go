package graph

// names are the names of vertices 0 to len-1, with an index. Most files call
// their vertices by smallish numbers, which are looked up without hashing.
type names struct {
	text     []byte
	ends     []int
	byNumber []int32 // the vertex with each numeral as its name, plus 1
	byText   map[string]int32
}

func (n *names) len() int { return len(n.ends) }

func (n *names) name(v int) []byte {
	if v == 0 {
		return n.text[:n.ends[0]]
	}
	return n.text[n.ends[v-1]:n.ends[v]]
}

// numeral returns the number that name spells in the one ordinary way, or -1.
func numeral(name []byte) int {
	if len(name) == 0 || len(name) > 9 || name[0] == '0' && len(name) > 1 {
		return -1
	}
	number := 0
	for _, c := range name {
		if c-'0' > 9 {
			return -1
		}
		number = 10*number + int(c-'0')
	}
	return number
}

func (n *names) find(name []byte) (v int, ok bool) {
	if k := numeral(name); k >= 0 && k < len(n.byNumber) {
		return int(n.byNumber[k] - 1), n.byNumber[k] != 0
	}
	found, ok := n.byText[string(name)]
	return int(found), ok
}

func (n *names) add(name []byte) {
	v, k := int32(n.len()), numeral(name)
	n.text = append(n.text, name...)
	n.ends = append(n.ends, len(n.text))
	// The table may have this many entries a vertex; sparser numerals are text.
	const sparseness = 16
	if k >= len(n.byNumber) && k < sparseness*n.len() {
		n.widen(2 * k)
	}
	if k >= 0 && k < len(n.byNumber) {
		n.byNumber[k] = v + 1
		return
	}
	if n.byText == nil {
		n.byText = make(map[string]int32)
	}
	n.byText[string(name)] = v
}

// widen extends the table to hold numeral top, and moves in those that now fit.
func (n *names) widen(top int) {
	n.byNumber = append(n.byNumber, make([]int32, top+1-len(n.byNumber))...)
	for name, v := range n.byText {
		if k := numeral([]byte(name)); k >= 0 && k <= top {
			n.byNumber[k] = v + 1
			delete(n.byText, name)
		}
	}
}
