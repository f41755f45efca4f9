// Distributions of a count.

package outlook

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Count is the distribution of the events within a horizon.
type Count struct {
	Mean float64
	law  countLaw
}

type countLaw interface {
	quantile(p float64) float64
	tail(count float64) float64
}

// Quantile returns the least count that has a chance of p or more not to be passed, for a p of at most 0.95.
func (c Count) Quantile(p float64) float64 { return c.law.quantile(p) }

// Tail returns the chance of a count or more.
func (c Count) Tail(count float64) float64 {
	if count <= 0 {
		return 1
	}
	return min(max(c.law.tail(count), 0), 1)
}

// lawWith returns a distribution of whole numbers that has the cumulants, or comes near the third.
func lawWith(c cumulants) countLaw {
	mean, variance := c[0], c[1]
	// Markov's and Cantelli's inequalities bound the 95% quantile.
	switch reach := min(20*mean, mean+math.Sqrt(19*max(variance, 0))); {
	case reach > longestSum || mean > longestSum/2:
		return newSkewed(c)
	case variance < mean*(1-1e-3):
		trials := math.Ceil(mean * mean / (mean - max(variance, 0)))
		return binomial{trials, mean / trials}
	}
	return newTweedie(c)
}

// A tweedie is the Poisson-Tweedie distribution: a Poisson number of clusters,
// whose sizes k have chances that fall as a power of k times decay^k. The
// clusters of a Hawkes process have that tail, with a power of -3/2. The
// Poisson and the negative binomial distributions are among its cases.
type tweedie struct {
	power, decay float64
	sizes        []float64 // at k-1, k times the expected number of clusters of size k
	chances      []float64 // of each count so far, from the end backwards, and then zeros
	sums         []float64 // of the chances up to each count
}

func newTweedie(c cumulants) *tweedie {
	// The factorial cumulants are mean, mean*b*s and mean*b*(b+1)*s*s, where s is decay/(1-decay).
	const leastB, mostB = 0.01, 100
	mean := c[0]
	second, third := max(c[1]-mean, 1e-9*mean), c[2]-3*c[1]+2*mean
	b := float64(mostB)
	if ratio := third * mean / (second * second); ratio > 1+1/b {
		b = max(1/(ratio-1), leastB)
	}
	s := 0.0
	if mean > 0 {
		s = second / mean / b
	}
	log := math.Log1p(s)
	clusters := mean
	if z := (1 - b) * log; s > 0 {
		if clusters = mean * log / s; z != 0 {
			clusters *= math.Expm1(z) / z
		}
	}
	none := math.Exp(-clusters)
	t := &tweedie{power: b, decay: s / (1 + s), sums: []float64{none}}
	t.grow(min(int(mean+3*math.Sqrt(mean+second)), longestSum))
	t.sizes[0], t.chances[len(t.sizes)-1] = mean*math.Exp(-b*log), none
	return t
}

// grow makes room for the counts up to one.
func (t *tweedie) grow(count int) {
	room := vec.Pad(count + 1)
	all := make([]float64, 2*room+vec.Width)
	copy(all, t.sizes)
	copy(all[2*room-len(t.sizes):], t.chances)
	t.sizes, t.chances = all[:room], all[room:]
}

// chance returns that of a count that has been reached.
func (t *tweedie) chance(count int) float64 { return t.chances[len(t.sizes)-1-count] }

// extend finds the chance of the next count, by Panjer's recursion.
func (t *tweedie) extend() {
	const negligible = 1e-150 // whose products would be subnormal, and slow
	n := len(t.sums)
	if n >= len(t.sizes) {
		t.grow(2 * n)
	}
	at, width := len(t.sizes)-n, vec.Pad(n)
	chance := vec.Dot(t.sizes[:width], t.chances[at:at+width]) / float64(n)
	t.chances[at-1], t.sums = chance, append(t.sums, t.sums[n-1]+chance)
	if size := t.sizes[n-1] * t.decay * (t.power + float64(n-1)) / float64(n); size > negligible*t.sizes[0] {
		t.sizes[n] = size
	}
}

func (t *tweedie) quantile(p float64) float64 {
	for t.sums[len(t.sums)-1] < p && len(t.sums) <= 2*longestSum {
		t.extend()
	}
	return float64(sort.SearchFloat64s(t.sums, p))
}

func (t *tweedie) tail(count float64) float64 {
	const digitsLeft = 1e-10 // below which one less a sum has few
	n := int(min(count, 2*longestSum))
	for len(t.sums) <= max(n, 1) {
		t.extend()
	}
	tail := 1 - t.sums[n-1]
	if tail > digitsLeft && float64(n) == count {
		return tail
	}
	// Far out, the chances fall geometrically.
	ratio := t.chance(n) / t.chance(n-1)
	if !(ratio < 1) {
		return max(tail, 0)
	}
	if tail <= digitsLeft {
		tail = t.chance(n) / (1 - ratio)
	}
	return tail * math.Pow(ratio, count-float64(n))
}

// A binomial serves counts that are more regular than Poisson's.
type binomial struct{ trials, chance float64 }

func (b binomial) quantile(p float64) float64 {
	return float64(sort.Search(int(min(b.trials, longestSum)), func(k int) bool { return 1-b.tail(float64(k+1)) >= p }))
}

func (b binomial) tail(count float64) float64 {
	if count > b.trials {
		return 0
	}
	return mathext.RegIncBeta(count, b.trials-count+1, min(b.chance, 1))
}

// A skewed serves large counts. It is a log-normal that is shifted to have three given cumulants, and rounded.
type skewed struct{ shift, median, sigma float64 }

func newSkewed(c cumulants) skewed {
	const leastSkew = 1e-3
	deviation := math.Sqrt(max(c[1], 1e-6*c[0]))
	skew := max(c[2]/(deviation*deviation*deviation), leastSkew)
	// The log-normal's coefficient of variation v solves v^3 + 3v = skew.
	v := 2 * math.Sinh(math.Asinh(skew/2)/3)
	return skewed{c[0] - deviation/v, deviation / v / math.Sqrt(1+v*v), math.Sqrt(math.Log1p(v * v))}
}

func (s skewed) quantile(p float64) float64 {
	return max(math.Round(s.shift+s.median*math.Exp(s.sigma*distuv.UnitNormal.Quantile(p))), 0)
}

func (s skewed) tail(count float64) float64 {
	return math.Erfc(math.Log(max(count-0.5-s.shift, 0)/s.median)/s.sigma/math.Sqrt2) / 2
}

// A sample is the sorted counts of simulated paths.
type sample struct {
	counts []float64
	beyond countLaw // serves past the largest
}

func (s sample) quantile(p float64) float64 {
	return s.counts[max(int(math.Round(p*float64(len(s.counts)+1))), 1)-1]
}

// tail counts the outcome as one more path, which makes it a valid p-value.
func (s sample) tail(count float64) float64 {
	above := len(s.counts) - sort.SearchFloat64s(s.counts, count)
	tail := float64(above+1) / float64(len(s.counts)+1)
	if above == 0 {
		return min(tail, s.beyond.tail(count))
	}
	return tail
}
