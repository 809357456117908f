package io.liverecord.bench.app;

import io.liverecord.sample.shop.Book;
import jakarta.json.bind.annotation.JsonbProperty;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** The attributes that the sample's policy shows to everyone, for JSON-B. */
public record Listing(
        long id,
        @Nullable String title,
        @Nullable String author,
        @JsonbProperty("is_enabled") boolean enabled,
        int stock,
        @Nullable BigDecimal price,
        @JsonbProperty("user_id") long userId,
        @JsonbProperty("created_at") OffsetDateTime createdAt,
        @JsonbProperty("updated_at") OffsetDateTime updatedAt) {

    static Listing of(Book book) {
        return new Listing(
                book.getId(),
                book.getTitle(),
                book.getAuthor(),
                book.isEnabled(),
                book.getStock(),
                book.getPrice(),
                book.getUser().getId(),
                book.getCreatedAt(),
                book.getUpdatedAt());
    }
}
