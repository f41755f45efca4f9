package ticks

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
)

// Feeds write these for "no price": the largest integers, as they are or in billionths, and rows of nines.
const (
	smallestLarge     = 99999.99
	largePlaceholders = "[99999.99, 199999.99, 999999.99, 999999.9999, 999999999, 2147483647, 4294967295, 9999999999, 9223372036.854775807]"
	hugePlaceholders  = 9.2e18 // and above
)

// lowPlaceholders stand for "no price" too, unless prices come near zero, as a spread's do.
var lowPlaceholders = []float64{0, -1, -999, -9999, -99999}

// placeholder returns the SQL of the test that a price is none.
func (p *profile) placeholder(column string) string {
	v := quote.Ident(column) + "::DOUBLE"
	test := fmt.Sprintf("abs(%[1]s) >= %[2]g OR list_contains(%[3]s::DOUBLE[], abs(%[1]s))", v, hugePlaceholders, largePlaceholders)
	if p.clearOfZero() {
		test += fmt.Sprintf(" OR list_contains(%s::DOUBLE[], %s)", strings.ReplaceAll(fmt.Sprint(lowPlaceholders), " ", ", "), v)
	}
	return "(" + test + ")"
}

// ordinaryPrice returns the SQL of a quick test that nearly all prices pass, and no placeholder.
func ordinaryPrice(column string) string {
	return fmt.Sprintf("%[1]s::DOUBLE > 0 AND %[1]s::DOUBLE < %[2]v::DOUBLE", quote.Ident(column), smallestLarge)
}

// clearOfZero reports whether the first prices are all more than a few ticks above zero.
func (p *profile) clearOfZero() bool {
	const ticks = 3
	prices := slices.Compact(slices.Sorted(slices.Values(p.numbers)))
	prices = slices.DeleteFunc(prices, func(v float64) bool { return slices.Contains(lowPlaceholders, v) })
	if len(prices) < 2 {
		return len(prices) == 0 || prices[0] > 0 && prices[0] != 1 // 0 and 1 are a flag
	}
	tick := math.Inf(1)
	for i := 1; i < len(prices); i++ {
		tick = min(tick, prices[i]-prices[i-1])
	}
	return prices[0] > ticks*tick || prices[0] > 0 && tick > prices[0] // several symbols are far apart
}

// namesSize reports whether the name is that of a quantity, or of something else about a price, for which zero is a value.
func (p *profile) namesSize() bool {
	return containsAny(p.squeezed(), "siz", "sz", "vol", "qty", "quantity", "amount", "count", "order", "change", "chg", "diff", "delta", "spread", "return", "level", "depth", "量") ||
		p.named([]string{"ct", "num", "id", "no", "ret", "type", "flag", "ex", "exchange", "time", "is"})
}

// priceParts are all that the name of a price is made of.
var priceParts = strings.NewReplacer("price", "", "px", "", "bid", "", "ask", "", "offer", "", "ofr", "", "mid", "", "best", "", "last", "", "trade", "")

// namesPrice reports whether the name says that the column is a price, and nothing else.
func (p *profile) namesPrice() bool {
	name := strings.Join(wordsOf(p.leaf()), "")
	return name != "" && name != "trade" && priceParts.Replace(name) == ""
}

// mayGainDecimals reports whether a column of whole numbers is likely a price. The id
// of a bid is none, and nor is a number whose last digits a float64 would lose.
func (p *profile) mayGainDecimals() bool {
	const exact = 1 << 53
	tooLong := func(v float64) bool { return exact <= math.Abs(v) && math.Abs(v) < hugePlaceholders }
	return p.named(priceWords) && !p.named(idWords) && !slices.ContainsFunc(p.numbers, tooLong)
}

// sides are the ways to name a bid and then its ask.
var sides = [][2]string{{"bid", "ask"}, {"bid", "offer"}, {"bid", "ofr"}, {"bp", "ap"}, {"buy", "sell"}, {"买", "卖"}, {"b", "a"}}

// findQuotes returns the first pair of columns that are a bid and its ask: named alike, with the bid mostly just below.
func (ps profiles) findQuotes() (bid, ask *profile) {
	for _, side := range sides {
		for _, p := range ps {
			name := strings.ToLower(p.leaf())
			if !p.numeric() || p.namesSize() || !strings.Contains(name, side[0]) || side[0] == "b" && p.leaf() != "b" {
				continue
			}
			twin := strings.ToLower(strings.TrimSuffix(p.written, p.leaf())) + strings.Replace(name, side[0], side[1], 1)
			if i := slices.IndexFunc(ps, func(q *profile) bool { return strings.EqualFold(q.written, twin) && p.isBidOf(q) }); i >= 0 {
				return p, ps[i]
			}
		}
	}
	return nil, nil
}

// isBidOf goes by the values, unless the name leaves no doubt.
func (p *profile) isBidOf(ask *profile) bool {
	return ask.numeric() && (p.namesPrice() || p.median() <= ask.median() && ask.median() < 1.1*p.median())
}
