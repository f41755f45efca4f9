package atomicfile

import (
	"fmt"
	"os"
)

// SpareInputs fails if writing output would replace one of the inputs, under
// whatever name or link. The inputs are file names, with globs already expanded.
func SpareInputs(output string, inputs ...string) error {
	for _, input := range inputs {
		if sameRegularFile(output, input) {
			return fmt.Errorf("the output %s would replace the input %s; choose another name", output, input)
		}
	}
	return nil
}

func sameRegularFile(a, b string) bool {
	infoA, err := os.Stat(a)
	if err != nil || !infoA.Mode().IsRegular() {
		return false
	}
	infoB, err := os.Stat(b)
	return err == nil && os.SameFile(infoA, infoB)
}
