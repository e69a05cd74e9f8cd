// Package provenance identifies the running binary and the machine under it.
package provenance

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/klauspost/cpuid/v2"
)

// version is set by the Makefile, through the linker.
var version string

// Origin is where a run was made.
type Origin struct {
	Build     string // a digest of the binary
	Version   string
	GoVersion string
	Platform  string // such as linux/amd64
	CPU       string
	Cores     int
	Host      string
}

// Here describes this process.
var Here = sync.OnceValue(func() Origin {
	host, _ := os.Hostname() // a machine need not have a name
	return Origin{
		Build: digestExecutable(), Version: Version(), GoVersion: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
		CPU: cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), runtime.GOARCH), Cores: runtime.NumCPU(), Host: host,
	}
})

// Version names the release or commit that the binary was built from.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return cmp.Or(version, "devel")
}

// digestExecutable tells builds apart even when their changes were never committed.
func digestExecutable() string {
	path, err := os.Executable()
	if err != nil {
		return Version()
	}
	f, err := os.Open(path)
	if err != nil {
		return Version()
	}
	defer f.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, f); err != nil {
		return Version()
	}
	return fmt.Sprintf("%.8x", digest.Sum(nil))
}
