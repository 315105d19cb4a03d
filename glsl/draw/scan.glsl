// A prefix sum over the invocations of a workgroup.
shared uint partial_sums[GROUP_SIZE];

// The sum of the values that the invocations before this one give. All the invocations of the workgroup must call it.
uint sum_before(const uint value) {
    uint own = gl_LocalInvocationID.x;
    uint sum = value;
    for (uint stride = 1u; stride < GROUP_SIZE; stride *= 2u) {
        partial_sums[own] = sum;
        barrier();
        sum += partial_sums[own - min(stride, own)] * uint(own >= stride);
        barrier();
    }
    return sum - value;
}
