package io.liverecord.internal.policy;

import io.liverecord.RecordPolicy;
import io.liverecord.internal.value.Types;

/**
 * One of the application's policies.
 *
 * @param type the class that the application wrote
 * @param target the class whose records it judges
 * @param instance what to call, which may be a proxy
 * @param state what holds its fields
 */
public record PolicyBean(Class<?> type, Class<?> target, RecordPolicy<?> instance, Object state) {
    public static PolicyBean of(RecordPolicy<?> policy) {
        Class<?> type = policy.getClass();
        return new PolicyBean(type, Types.raw(Types.argument(type, RecordPolicy.class, 0)), policy, policy);
    }
}
