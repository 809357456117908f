package io.liverecord.it.app.pages;

import io.liverecord.LiveRecord;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

@Entity
@Table(name = "pages_sign")
@LiveRecord(
        name = "ShopSign",
        visible = {"text", "lit"})
public class Sign {
    @Id
    String code;

    @Column(name = "sign_text")
    String text;

    @JsonbProperty("is_lit")
    boolean lit;
}
