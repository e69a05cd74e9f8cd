package experiments

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
)

// Files digests, as they are now, an outside solver's program, the files that
// its arguments name, and those under depends. It is empty for a built-in solver.
func (s *Solver) Files() string {
	if s.BuiltIn != nil {
		return ""
	}
	arguments := s.Arguments("", 0)
	digest := sha256.New()
	if program := arguments[0]; filepath.Base(program) == program {
		found, _ := exec.LookPath(program) // a missing program fails its runs
		digest.Write(digestFile(found))
	}
	for _, name := range slices.Concat(possibleFiles(arguments), s.Depends) {
		digest.Write(digestFile(resolve(s.Dir, name)))
	}
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}

var (
	redirection = regexp.MustCompile(`>\s*\S+`)
	word        = regexp.MustCompile(`[^\s=;&|<()'"]+`)
)

// possibleFiles looks inside arguments too, as in --config=a.ini and sh -c "./solve > log".
func possibleFiles(arguments []string) []string {
	var names []string
	for i, argument := range arguments {
		names = append(names, argument)
		names = append(names, word.FindAllString(redirection.ReplaceAllString(argument, ""), -1)...)
		if i > 0 && arguments[i-1] == "-m" {
			names = append(names, argument+".py")
		}
	}
	return slices.Compact(names)
}

// fileVersion tells cheaply that a file is as it was.
type fileVersion struct {
	path           string
	size, modified int64
}

// fileDigests maps a fileVersion to its digest, since every run asks for one.
var fileDigests sync.Map

// digestFile returns nil for what is not a readable file.
func digestFile(path string) []byte {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	version := fileVersion{path, info.Size(), info.ModTime().UnixNano()}
	if known, ok := fileDigests.Load(version); ok {
		return known.([]byte)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, f); err != nil {
		return nil
	}
	fileDigests.Store(version, digest.Sum(nil))
	return digest.Sum(nil)
}
