// The sampler for a kernel that can draw delays.

package simulate

import (
	"math/rand/v2"
	"slices"

	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A clusterSampler simulates a Hawkes process exactly, as a branching process:
// events arrive at the rate mu, and each has a Poisson number of children at the
// kernel's delays.
type clusterSampler struct {
	mu     float64
	scale  kernel.Scale
	random *rand.Rand

	now, arrival float64
	children     []float64 // the times of those still to come, in order
	steps        [vec.Width]Step
}

func (c *clusterSampler) Restart([]float64) {
	c.now, c.arrival, c.children = 0, c.random.ExpFloat64()/c.mu, c.children[:0]
}

func (c *clusterSampler) Next() ([]Step, error) {
	mean := c.scale.Alpha[0] * c.scale.Mass()
	for i := range c.steps {
		for count := c.random.ExpFloat64(); count < mean; count += c.random.ExpFloat64() {
			due := c.now + c.scale.Delay(c.scale.Decay, c.random)
			at, _ := slices.BinarySearch(c.children, due)
			c.children = slices.Insert(c.children, at, due)
		}
		next := c.arrival
		if len(c.children) > 0 && c.children[0] < next {
			next, c.children = c.children[0], c.children[1:]
		} else {
			c.arrival += c.random.ExpFloat64() / c.mu
		}
		c.steps[i].Tau, c.now = next-c.now, next
	}
	return c.steps[:], nil
}
