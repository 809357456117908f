package io.liverecord.ledger;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import java.io.IOException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Makes a row unreadable while it has a seal, with causes that look like an outage. */
@Converter
public class SealConverter implements AttributeConverter<String, String> {
    @Override
    public @Nullable String convertToDatabaseColumn(@Nullable String seal) {
        return seal;
    }

    @Override
    public @Nullable String convertToEntityAttribute(@Nullable String seal) {
        if (seal == null) {
            return null;
        }
        throw new IllegalArgumentException(
                seal.startsWith("sql") ? new SQLException("Sealed", "08006") : new IOException("Sealed"));
    }
}
