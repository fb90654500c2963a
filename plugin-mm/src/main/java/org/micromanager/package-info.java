/** Our own declarations of the parts of Micro-Manager's Studio API that we call, since Maven Central lacks it. They are compiled against and never shipped. Keep return types exact and declare no constants; {@code StudioDeclarationsTest} compares them with an install. */
@NullMarked
package org.micromanager;

import org.jspecify.annotations.NullMarked;
