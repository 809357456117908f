package io.liverecord.sample.shop;

import io.liverecord.LiveRecord;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** Someone who adds books. Names are public, so the annotation is all the policy that this model needs. */
@Entity
@Table(name = "shop_user")
@LiveRecord(visible = "name", queryable = "name")
public class User {
    @Id
    private Long id;

    @Column(nullable = false, unique = true)
    private String name;

    protected User() {}

    public User(long id, String name) {
        this.id = id;
        this.name = name;
    }

    public Long getId() {
        return id;
    }

    public String getName() {
        return name;
    }
}
