/** Internal. Presents the rates on a tree as tables, an annotated tree and a page. */
@NullMarked
package org.lockstep.study.rates;

import org.jspecify.annotations.NullMarked;
