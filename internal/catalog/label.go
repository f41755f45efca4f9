package catalog

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
)

// labelIDs are the kinds that the type argument is cast to. In Go, a label of
// any kind is its text.
var labelIDs = []duck.ID{duck.BigInt, duck.Double, duck.Varchar, duck.Boolean}

// asLabel writes a label as the given kind, or as NULL if it is none.
func asLabel(id duck.ID) duck.Shape[string] {
	return duck.Shape[string]{Type: duck.Of(id), Put: func(v *duck.Vector, row int, label string) {
		var err error
		switch id {
		case duck.BigInt:
			var n int64
			n, err = strconv.ParseInt(label, 10, 64)
			v.SetInteger(row, n)
		case duck.Double:
			var x float64
			x, err = strconv.ParseFloat(label, 64)
			v.SetFloat(row, x)
		case duck.Boolean:
			var b bool
			b, err = strconv.ParseBool(label)
			v.SetBool(row, b)
		default:
			v.SetText(row, label)
		}
		if err != nil {
			v.SetNull(row)
		}
	}}
}

func floatLabel(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// parseLabels reads the types of a model.
func parseLabels(v duck.Value) (labels []string, id duck.ID, err error) {
	id = duck.BigInt
	labels, err = listOf(v, func(v duck.Value) (string, error) {
		switch v := v.(type) {
		case string:
			id = duck.Varchar
			return v, nil
		case bool:
			id = duck.Boolean
			return strconv.FormatBool(v), nil
		}
		if n, err := integer(v); err == nil && n.IsInt64() {
			return n.String(), nil
		}
		id = duck.Double
		x, err := number(v)
		return floatLabel(x), err
	})
	if err == nil && len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
		err = fmt.Errorf("repeats a type among %v", labels)
	}
	return labels, id, err
}

// A dictionary numbers strings in the order that threads happen to meet them,
// so that a row can hold one in a word.
type dictionary struct {
	mu      sync.Mutex
	numbers map[string]int64
	texts   []string
	memory  budget.Account
}

func (d *dictionary) number(text []byte) (int64, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if n, ok := d.numbers[string(text)]; ok {
		return n, nil
	}
	const overhead = 80 // of the map and the slice, for each string
	if err := d.memory.Take(int64(overhead + len(text))); err != nil {
		return 0, err
	}
	if d.numbers == nil {
		d.numbers = map[string]int64{}
	}
	n := int64(len(d.texts))
	d.texts = append(d.texts, string(text))
	d.numbers[d.texts[n]] = n
	return n, nil
}

func (d *dictionary) text(n int64) string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.texts[n]
}

// encode is the encoder of a Textual column.
func (d *dictionary) encode(v *duck.Vector, from, to int, scratch *scratch) ([]int64, error) {
	words := scratch.words[:to-from]
	met := map[string]int64{} // spares the lock, which all threads share
	for i := range words {
		if v.Null(from + i) {
			continue
		}
		text := v.Bytes(from + i)
		n, ok := met[string(text)]
		if !ok {
			var err error
			if n, err = d.number(text); err != nil {
				return nil, err
			}
			met[string(text)] = n
		}
		words[i] = n
	}
	return words, nil
}

// A labelling is a column of labels, type or session, held as words.
type labelling struct {
	class      duck.Class
	dictionary dictionary
}

// nullWord stands for a NULL session, which is a session like any other.
const nullWord = math.MinInt64

func (l *labelling) encoder(name string, t *duck.Type) (encoder, error) {
	switch l.class = t.Class(); l.class {
	case duck.Opaque:
		return nil, fmt.Errorf("%s must be a number, a string, a boolean or a time, not %s; cast it to VARCHAR", name, t)
	case duck.Textual:
		return l.dictionary.encode, nil
	default:
		return orderedEncoder(t), nil
	}
}

// text returns the label that a word stands for.
func (l *labelling) text(word int64) string {
	switch l.class {
	case duck.Textual:
		return l.dictionary.text(word)
	case duck.Floating:
		return floatLabel(fromKey(word))
	case duck.Logical:
		return strconv.FormatBool(word != 0)
	default:
		return strconv.FormatInt(word, 10)
	}
}

// distinct returns the words that occur, in the order of their labels.
func (l *labelling) distinct(words []int64) []int64 {
	var found []int64
	seen := map[int64]bool{}
	for i, word := range words {
		if (i == 0 || word != words[i-1]) && !seen[word] {
			seen[word], found = true, append(found, word)
		}
	}
	slices.SortFunc(found, func(a, b int64) int {
		if l.class != duck.Textual || a == nullWord || b == nullWord {
			return cmp.Compare(a, b)
		}
		return cmp.Compare(l.text(a), l.text(b))
	})
	return found
}

// positions replaces each word by its position in order, or by 0 if it has none.
func positions(words, order []int64) []int {
	index := make(map[int64]int, len(order))
	for i, word := range order {
		index[word] = i
	}
	return translate(words, index)
}

func translate(words []int64, index map[int64]int) []int {
	numbers := make([]int, len(words))
	for i, word := range words {
		if i > 0 && word == words[i-1] {
			numbers[i] = numbers[i-1]
		} else {
			numbers[i] = index[word]
		}
	}
	return numbers
}
