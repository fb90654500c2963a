/** How activity unfolds after a stimulus: autoregressive and recurrent models, their roll-outs and their scores. */
@NullMarked
package org.activestim.dynamics;

import org.jspecify.annotations.NullMarked;
