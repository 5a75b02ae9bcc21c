/** Internal. Errors for users, text files, threads, and JSON, CSV and XML as text. */
@NullMarked
package org.lockstep.support;

import org.jspecify.annotations.NullMarked;
