/** The Java half of the Python module in {@code src/main/python}. Not public API. */
package io.mipmill.python;
