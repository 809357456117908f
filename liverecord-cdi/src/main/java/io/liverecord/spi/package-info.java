/** What an application implements to extend LiveRecord. */
package io.liverecord.spi;
