using System.Runtime.CompilerServices;
using UnityEngine.Scripting;

[assembly: InternalsVisibleTo("Levelsmith.Editor")]
// A game that uses only Levelsmith.Core still needs PlayerShutdown, so stripping must not drop this assembly.
[assembly: AlwaysLinkAssembly]
