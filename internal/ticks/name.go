package ticks

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Words in the names of columns.
var (
	dateWords   = []string{"date", "day", "tradedate"}
	symbolWords = []string{"sym", "symbol", "ticker", "ric", "isin", "cusip"}
	priceWords  = []string{"price", "px", "bid", "ask", "mid"}
	idWords     = []string{"id", "tid", "tradeid", "orderid", "seq", "seqno", "sequence"}
)

// wordsOf splits a name at whatever is not a letter, in lower case.
func wordsOf(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
}

func (p *profile) words() []string { return wordsOf(cmp.Or(p.role, p.name)) }

// squeezed returns the letters of the name.
func (p *profile) squeezed() string { return strings.Join(p.words(), "") }

// leaf returns the name without the keys of the objects that hold it. R's local.time has none.
func (p *profile) leaf() string {
	if !p.keyed {
		return p.written
	}
	return p.written[strings.LastIndexByte(p.written, '.')+1:]
}

// named reports whether the name has one of the words.
func (p *profile) named(words []string) bool {
	return slices.ContainsFunc(p.words(), func(word string) bool { return slices.Contains(words, word) })
}

// namesInstrument reports whether the column may say what is traded.
func (p *profile) namesInstrument() bool {
	return p.named(symbolWords) || containsAny(p.squeezed(), "instrument", "contract", "security", "stock", "permno", "万得代码", "合约代码", "证券代码") ||
		slices.Contains([]string{"code", "pair", "secid", "product"}, p.squeezed())
}

func containsAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// find returns the column that a user means, or nil: the one that is written so, else
// the one of that name in any letter case, else the only one that has that key at some depth.
func (ps profiles) find(name string) *profile {
	name = strings.TrimSpace(name)
	for _, matches := range []func(*profile) bool{
		func(p *profile) bool { return p.written == name },
		func(p *profile) bool { return strings.EqualFold(strings.TrimSpace(p.name), name) },
		func(p *profile) bool { return p.wrapper != "" && p.wrapper+"."+p.written == name },
	} {
		if i := slices.IndexFunc(ps, matches); i >= 0 {
			return ps[i]
		}
	}
	nested := slices.DeleteFunc(slices.Clone(ps), func(p *profile) bool { return !p.keyed || p.leaf() != name })
	if len(nested) == 1 {
		return nested[0]
	}
	return nil
}

func errNoColumn(name string, columns List) error {
	return fmt.Errorf("there is no column %q; the columns are %s", name, columns.brief())
}

// brief lists as many names as a message has room for.
func (l List) brief() string {
	const most = 40
	if len(l) > most {
		return fmt.Sprintf("%.2000s and %d more", strings.Join(l[:most], ", "), len(l)-most)
	}
	return fmt.Sprintf("%.2000s", strings.Join(l, ", "))
}
