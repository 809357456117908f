/**
 * Keeps records in the browser in sync with JPA entities. Annotate an entity with {@link io.liverecord.LiveRecord} and
 * write a {@link io.liverecord.RecordPolicy} for it.
 */
package io.liverecord;
